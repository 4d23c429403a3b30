import { expect, test } from 'vitest';
import { Model } from '../../src/model/model.js';
import { withDefaults } from '../../src/pipeline/settings.js';
import { createWorker } from '../../src/pipeline/threads/jobs.js';
import { rehearse } from '../../src/pipeline/threads/rehearsal.js';

test.each(['es', 'zh', 'oc'])('a rehearsal in %s and English reaches both sentences and fragments', async (source) => {
  const work = createWorker({ ...withDefaults(), cleansAtOnce: true });
  const outcomes = [];
  await rehearse(
    async (job) => outcomes.slice(outcomes.push(...(await work(job))) - 1),
    Model.empty({ source, target: 'en' }),
  );
  expect(outcomes[0].output.tally.sentences).toBeGreaterThanOrEqual(4);
  expect(outcomes[0].output.tally.fragments).toBeGreaterThanOrEqual(1);
});
