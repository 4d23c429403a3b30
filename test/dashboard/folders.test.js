import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { DropSampler } from '../../src/pipeline/run/drop-sampler.js';
import { pairOf } from '../sinks/sample-pair.js';
import { paramine, start } from '../support/cli.js';
import { openForTest, temporaryFolder } from '../support/logs.js';
import { releasedState } from '../support/released-state.js';
import { startReview } from '../support/review.js';

const FIXTURE = 'release-0.1-narrow.mdb.gz';

async function review(folder) {
  const server = await startReview([folder]);
  onTestFinished(() => server.stop());
  await server.loaded();
  return server;
}

it('review opens a state folder of release 0.1, with its documents', async () => {
  const state = releasedState(FIXTURE);
  const server = await review(state);
  const { total, rows } = await server.get('pairs');
  expect(total).toBe(16);
  expect((await server.get(`pair?id=${rows[0].pair.id}`)).documents.source.sentences).toHaveLength(2);
  expect(await server.get('drops')).toEqual({ reasons: [], rows: [] });
  expect(server.stderr).toContain(`Labels go to ${join(state, 'labels.jsonl')}.`);
  expect((await server.stop('SIGINT')).status).toBe(0);
});

it('review shows no secret that a state holds in an address', async () => {
  const [state, pair] = [temporaryFolder(), pairOf('El río crece.', 'The river rises.')];
  pair.source.doc = 'https://es.example/feed.xml?apikey=SECRET#4';
  pair.target.url = 'https://bob:SECRET@en.example/4';
  await (await openForTest(state)).append('parallel', [pair]);
  const shown = JSON.stringify(await (await review(state)).get('pairs'));
  expect(shown).toContain('https://en.example/4');
  expect(shown).not.toContain('SECRET');
});

it.each([['jsonl', '--gzip'], ['moses', '--gzip'], ['tmx']])(
  'review opens a %s export with no state and a shard less',
  async (format, ...flags) => {
    const [state, out] = [releasedState(FIXTURE), temporaryFolder()];
    await paramine([
      'export',
      '--state',
      state,
      '--out',
      out,
      '--until-idle',
      '--shard-size',
      '6',
      '--format',
      format,
      ...flags,
    ]);
    const { shards } = JSON.parse(readFileSync(join(out, 'manifest.json'), 'utf8'));
    for (const path of [join(out, shards[0].path), join(state, 'log.mdb')]) rmSync(path, { recursive: true });
    const server = await review(out);
    expect((await server.get('pairs?languages=es-en')).total).toBe(10);
    expect(server.stderr).toContain(`Labels go to ${join(out, 'labels.jsonl')}.`);
    expect(server.stderr).toContain('1 of the 3 shards');
  },
);

it('review refuses any other folder', async () => {
  const { status, stderr } = await start(['review', temporaryFolder()]).ended;
  expect([status, stderr]).toEqual([2, expect.stringContaining('neither a state folder nor an export folder')]);
});

it('a flood of drops is counted whole, and only its latest are made and written', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  const [steps, made] = [[], []];
  const work = { count: vi.fn(), emit: vi.fn(), afterBatch: (step) => steps.push(step) };
  const count = new DropSampler().countFor(work);
  const flood = async (reason, length) => {
    for (let n = 0; n < length; n++) count(`dropped.${reason}`, 1, () => made.push(n));
    await steps.pop()();
    return made.splice(0);
  };
  expect(await flood('dedup.near', 1000)).toEqual(Array.from({ length: 100 }, (_, n) => 900 + n));
  expect(await flood('dedup.near', 1000)).toEqual([]);
  expect(await flood('clean.menu', 1)).toEqual([0]);
  vi.advanceTimersByTime(25_000);
  expect(await flood('dedup.near', 1000)).toEqual([998, 999]);
  expect([work.count.mock.calls.length, work.emit.mock.calls.length]).toEqual([3001, 103]);
});
