import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Threads } from '../../src/pipeline/threads/threads.js';
import { temporaryFolder } from '../support/logs.js';

/** Where each of 30 heavy jobs ran, and then 30 light ones. */
async function placesOf(more) {
  const script = join(temporaryFolder(), 'worker.mjs');
  writeFileSync(script, "export default () => 'worker';");
  const threads = new Threads(
    { script: pathToFileURL(script), here: () => 'caller', ...more },
    { threads: 1, callerHelps: true },
  );
  onTestFinished(() => threads.close());
  const places = async (weight) =>
    new Set(await Promise.all(Array.from({ length: 30 }, () => threads.run({ weight }, weight))));
  return { heavy: await places('heavy'), light: await places('light') };
}

test('the caller leaves heavy work to the worker until it has stood idle for its warm-up', async () => {
  expect((await placesOf({ warmUpMs: 3_600_000 })).heavy).toEqual(new Set(['worker']));
  expect((await placesOf({ warmUpMs: 0 })).heavy).toContain('caller');
});

test('light work that piles up goes to a worker only once that has stood idle for its warm-up', async () => {
  expect((await placesOf({ warmUpMs: 3_600_000 })).light).toEqual(new Set(['caller']));
  // Slow enough for the worker to have started before the heavy jobs end.
  const here = (job) => (job.weight === 'light' ? 'caller' : setTimeout(500, 'caller'));
  expect((await placesOf({ warmUpMs: 0, here })).light).toContain('worker');
});

test('an input too small for threads is all done by the caller', async () => {
  const places = await placesOf({ warmUpMs: 3_600_000, jobsBeforeThreads: 100 });
  expect(places).toEqual({ heavy: new Set(['caller']), light: new Set(['caller']) });
});
