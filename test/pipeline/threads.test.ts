import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Threads } from '../../src/pipeline/threads/threads.js';
import { temporaryFolder } from '../support/logs.js';

/** Where each of 30 heavy jobs ran, and then a light one. */
async function placesOf(more) {
  const script = join(temporaryFolder(), 'worker.mjs');
  writeFileSync(script, "export default () => 'worker';");
  const threads = new Threads(
    { script: pathToFileURL(script), here: () => 'caller', ...more },
    { threads: 1, callerHelps: true },
  );
  onTestFinished(() => threads.close());
  const heavy = await Promise.all(Array.from({ length: 30 }, () => threads.run({}, 'heavy')));
  return { heavy: new Set(heavy), light: await threads.run({}, 'light') };
}

test('the caller leaves heavy work to the worker until it has stood idle for its warm-up', async () => {
  expect(await placesOf({ warmUpMs: 3_600_000 })).toEqual({ heavy: new Set(['worker']), light: 'caller' });
  expect((await placesOf({ warmUpMs: 0 })).heavy).toContain('caller');
});

test('an input too small for threads is all done by the caller', async () => {
  const places = await placesOf({ warmUpMs: 3_600_000, jobsBeforeThreads: 100 });
  expect(places).toEqual({ heavy: new Set(['caller']), light: 'caller' });
});
