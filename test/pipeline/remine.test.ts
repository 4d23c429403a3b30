import { describe, expect, test } from 'vitest';
import { Verdicts } from '../../src/clean/verdicts.js';
import { EarlierPairs } from '../../src/pipeline/remine/earlier-pairs.js';
import { deletionOf } from '../../src/records/deletion.js';
import { pairOf } from '../sinks/sample-pair.js';
import { openForTest, temporaryFolder } from '../support/logs.js';
import { releasedState } from '../support/released-state.js';
import { idsOf, lateNews, remineContract } from './remine-contract.js';
import { commandsFor, news } from './run-contract.js';

describe('remine on the embedded log', () => {
  remineContract(temporaryFolder);

  test('takes from the input topics what documents has let go', async () => {
    const { ingest, run, call, tail, mine, model, env } = await commandsFor(temporaryFolder());
    const documents = lateNews(16);
    await ingest(documents.slice(0, 20));
    await run('--window', '1h');
    await ingest(documents.slice(20));
    Object.assign(env, { PARAMINE_RETENTION_DOCUMENTS: '1ms' });
    await run('--window', '1h');
    expect(await tail('documents')).toHaveLength(12);
    expect((await call('remine', ...model, '--window', '3d')).stderr).toMatch(/ 32 +documents\n/);
    expect(idsOf(await tail())).toEqual(idsOf(await mine(documents, '--window', '3d')));
  });

  test('gives nothing of a post that was deleted before it was ever paired', async () => {
    const { ingest, run, call, tail, model } = await commandsFor(temporaryFolder());
    const posts = lateNews(8, { sentences: 1 }).map((post) => ({ ...post, kind: 'post', author: 'city' }));
    await ingest(posts);
    await run('--post-window', '1s');
    await ingest([deletionOf('post', '1-5-en')]);
    await call('remine', ...model, '--window', '3d');
    const mined = (await tail()).map(({ target }) => target.doc);
    expect([mined.includes('1-7-en'), mined.includes('1-5-en')]).toEqual([true, false]);
  });

  test('goes on from a state of release 0.1, and so does run after it', async () => {
    const state = releasedState('release-0.1-narrow.mdb.gz');
    const { ingest, run, call, tail, mine, model } = await commandsFor(state);
    const before = await tail();
    await call('remine', ...model, '--window', '3d');
    const after = await tail();
    expect(after.slice(0, before.length)).toEqual(before);
    expect(after.length - before.length).toBeGreaterThan(10);
    expect(idsOf(after)).toEqual([...new Set(idsOf([...before, ...(await mine(lateNews(16), '--window', '3d'))]))]);
    await ingest(news(4, { seed: 2 }).map((document) => ({ ...document, publishedAt: '2026-03-03T00:00:00Z' })));
    await run();
    expect((await tail()).length).toBeGreaterThan(after.length);
  });

  test('refuses a log with no documents', async () => {
    const { call, model } = await commandsFor(temporaryFolder());
    await expect(call('remine', ...model)).rejects.toThrow(/ended with 1:\n.*no state folder/);
    await call('topics', 'create');
    await expect(call('remine', ...model)).rejects.toThrow(/ended with 1:\n.*holds no documents/);
  });

  test('a part of an earlier pair is not new, unless that pair was judged faulty', async () => {
    const stream = await openForTest(temporaryFolder());
    const [whole, part] = [pairOf('llueve mucho hoy', 'it rains a lot'), pairOf('llueve', 'it rains')];
    await stream.append('parallel', [whole], ({ id }) => id);
    const earlier = await EarlierPairs.read(stream, 0, new Verdicts());
    const others = [pairOf('llueve', 'it rains', {}, '2'), pairOf('llueve', 'it rains a lot today')];
    expect([whole, part, ...others].map((pair) => earlier.holds(pair))).toEqual([true, true, false, false]);
    const verdicts = new Verdicts([{ version: 1, type: 'judgement', verdict: 'partial', pair: whole }]);
    const judged = await EarlierPairs.read(stream, 0, verdicts);
    expect([judged.holds(whole), judged.holds(part)]).toEqual([true, false]);
  });
});
