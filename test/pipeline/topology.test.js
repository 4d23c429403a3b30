// The real tasks in this process, on the embedded log. They come from dist/, since worker threads need built files.
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { eachRecord } from '../../dist/index.js';
import { Bell, Cursor } from '../../dist/log/cursor.js';
import { TransientError } from '../../dist/log/log.js';
import { Stream } from '../../dist/log/stream.js';
import { Model } from '../../dist/model/model.js';
import { CommitGate } from '../../dist/pipeline/run/commit-gate.js';
import { replayDeadLetters } from '../../dist/pipeline/run/dead-letters.js';
import { signalRecord } from '../../dist/pipeline/run/headers.js';
import { Ingester } from '../../dist/pipeline/run/ingest.js';
import { Pipeline } from '../../dist/pipeline/run/pipeline.js';
import { stageNames } from '../../dist/pipeline/run/task.js';
import { PipelineView } from '../../dist/pipeline/serve/view.js';
import { withDefaults } from '../../dist/pipeline/settings.js';
import { generatedNews } from '../support/generated-news.js';
import { temporaryFolder, valuesOf } from '../support/logs.js';

const quiet = { info() {}, warn() {}, error() {} };
const news = (stories) => [...generatedNews({ stories })];

async function setUp(documents = []) {
  const stream = await Stream.open({ location: temporaryFolder() });
  onTestFinished(() => stream.close());
  const ingester = new Ingester(stream);
  for (const document of documents) await ingester.add(document);
  await ingester.end();
  const run = async (changes = {}, threads = { threads: 0 }) => {
    const plan = {
      ...{ stages: stageNames, models: [Model.empty({ source: 'es', target: 'en' })], settings: withDefaults() },
      ...{ sources: [], shards: 1, idleFlushMs: Infinity, maxRecordBytes: 1e6, untilIdle: true, ...changes },
    };
    const pipeline = await Pipeline.create(stream, plan, threads, quiet);
    await pipeline.run(new AbortController().signal).finally(() => pipeline.close());
    return pipeline;
  };
  return { stream, run, pairs: () => valuesOf(stream, 'parallel') };
}

/** Makes every third commit fail, in turn before and after it takes effect. */
function withFailingCommits({ log }) {
  const openTask = log.openTask.bind(log);
  let commits = 0;
  log.openTask = async (task) => {
    const writer = await openTask(task);
    const commit = async (batch) => {
      const turn = ++commits % 6;
      if (turn !== 1) await writer.commit(batch);
      if (turn === 1 || turn === 4) throw new TransientError('lost');
    };
    return { ...writer, commit };
  };
}

test('a document pair that crashes or hangs a worker becomes a dead letter, and can be replayed', async () => {
  const faults = { '1-4-es': 'crash', '1-5-es': 'exit', '1-7-es': 'hang' };
  const documents = news(12).map((document) => ({
    ...document,
    link: document.id.slice(0, -3),
    title: faults[document.id],
  }));
  const { stream, run, pairs } = await setUp(documents);
  await run({}, { threads: 1, timeoutMs: 5000, script: new URL('faulty-worker.js', import.meta.url) });
  const mined = async () => new Set((await pairs()).map(({ source }) => source.doc));
  expect((await valuesOf(stream, 'dead-letters')).map(({ reason }) => reason)).toEqual(
    expect.arrayContaining([
      'documents 1-4-es and 1-4-en: it crashed a worker: boom',
      'documents 1-5-es and 1-5-en: it crashed a worker: exit code 3',
      'documents 1-7-es and 1-7-en: it held a worker for over 5 s',
    ]),
  );
  expect((await mined()).size).toBe(9);
  expect(await replayDeadLetters(stream)).toEqual({ sent: 3, left: 0 });
  await run();
  expect((await mined()).size).toBe(12);
});

test('a worker that cannot start stops the run, and blames no record', async () => {
  const { stream, run } = await setUp(news(3));
  await expect(run({}, { threads: 1, script: new URL('missing.js', import.meta.url) })).rejects.toThrow(
    /could not start/,
  );
  expect(await valuesOf(stream, 'dead-letters')).toEqual([]);
});

test("commits of unknown outcome change neither the pairs nor the counts, a live source's included", async () => {
  const source = {
    name: 'test source',
    async run({ state, commit }) {
      for (let next = state.get('next') ?? 0; next < 40; next += 4) {
        await commit(news(20).slice(next, next + 4), new Map([['next', next + 4]]));
      }
    },
  };
  const outcomes = [];
  for (const disturb of [() => {}, withFailingCommits]) {
    const { stream, run, pairs } = await setUp();
    disturb(stream);
    const view = new PipelineView(await run({ sources: [source] }));
    outcomes.push({ pairs: await pairs(), tally: (await view.status()).tally, news: await valuesOf(stream, 'news') });
  }
  expect(outcomes[0]).toMatchObject({ news: news(20), tally: { documents: 40, kept: outcomes[0].pairs.length } });
  expect(outcomes[1]).toEqual(outcomes[0]);
});

test("a user's slow, stateful operators act once on each record, through failed commits", async () => {
  const numbering =
    (mark) =>
    ({ state, count }) =>
      eachRecord(async (record) => {
        await setTimeout(1);
        state.set('seen', (state.get('seen') ?? 0) + 1);
        count('marked');
        return [mark(record, String(state.get('seen')))];
      });
  const operators = {
    documents: numbering((document, n) => ({ ...document, author: n })),
    documentPairs: numbering((pair, n) => ({ ...pair, signals: { ...pair.signals, n: Number(n) } })),
    pairs: numbering((pair, n) => ({ ...pair, flags: [n] })),
  };
  const { stream, run, pairs } = await setUp();
  withFailingCommits(stream);
  let pipeline;
  for (let from = 0; from < 24; from += 8) {
    await stream.append('news', news(12).slice(from, from + 8));
    pipeline = await run({ operators });
  }
  const numbers = [
    (await valuesOf(stream, 'documents')).map(({ author }) => Number(author)),
    (await valuesOf(stream, 'document-pairs')).map(({ signals }) => signals.n).sort((a, b) => a - b),
    (await pairs()).map(({ flags }) => Number(flags[0])),
  ];
  for (const list of numbers) expect(list).toEqual(list.map((_, at) => at + 1));
  expect(numbers.map(({ length }) => length >= 12)).toEqual([true, true, true]);
  expect((await new PipelineView(pipeline).status()).tally.marked).toBe(numbers.flat().length);
});

test('a flush too large for one commit survives failures between its commits', async () => {
  const meta = { padding: 'x'.repeat(400_000) };
  const documents = news(24).map((document) => ({ ...document, publishedAt: undefined, meta }));
  const outcomes = [];
  for (const disturb of [() => {}, withFailingCommits]) {
    const { stream, run } = await setUp(documents);
    await run({ stages: ['prepare'] });
    disturb(stream);
    const { tally } = await new PipelineView(await run({ stages: ['pair'] })).status();
    const ids = (await valuesOf(stream, 'document-pairs')).map(({ source, target }) => [source.id, target.id]);
    outcomes.push({ ids, counted: tally['document-pairs'] });
  }
  expect(outcomes[0].ids.length).toBeGreaterThanOrEqual(24);
  expect(outcomes[1]).toEqual({ ids: outcomes[0].ids, counted: outcomes[0].ids.length });
});

test('dedup goes on past records that retention has deleted, and counts them', async () => {
  const { stream, run } = await setUp();
  const place = (sequence) => ({ lane: 'es-en', shard: 0, sequence, at: sequence, partitions: 4 });
  await stream.log.append([6, 7, 8, 9].map((sequence) => signalRecord('mined', place(sequence), sequence % 4)));
  const { tally } = await new PipelineView(await run({ stages: ['dedup'] })).status();
  expect(tally).toEqual({ 'dropped.dedup.expired': 6 });
});

test('the view gives the latest pairs and their documents', async () => {
  const { run, pairs } = await setUp(news(6));
  const view = new PipelineView(await run());
  const latest = [];
  for await (const { records } of view.pairs(2, { untilIdle: true })) latest.push(...records.map(({ value }) => value));
  expect(latest).toEqual((await pairs()).slice(-2));
  const { lang, doc, start, end, text } = latest[0].target;
  expect((await view.document(lang, doc)).text.slice(start, end)).toBe(text);
  expect(await view.document('es', doc)).toBeUndefined();
});

test('a cursor that is not emptied stops reading', async () => {
  let reads = 0;
  const read = async (offset) => (
    reads++,
    { records: [{ offset, value: Buffer.alloc(100_000) }], next: offset + 1, end: 1e9 }
  );
  const cursor = new Cursor({ reader: () => ({ read }) }, { topic: 'news', partition: 0, offset: 0 }, new Bell());
  await setTimeout(20);
  expect(reads).toBe(3);
  cursor.take();
  await setTimeout(20);
  expect([reads, cursor.position.offset]).toEqual([4, 1]);
});

test('a log that does not answer holds ingest back', async () => {
  const { stream } = await setUp();
  stream.log.append = () => new Promise(() => {});
  const ingester = new Ingester(stream);
  let added = 0;
  void (async () => {
    for (; added < 1000; added++) await ingester.add({ text: 'x'.repeat(100_000) });
  })();
  await setTimeout(200);
  expect(added).toBeGreaterThan(0);
  expect(added).toBeLessThan(45);
});

test('long work waits for the commits under way, and later commits wait for it', async () => {
  const [gate, events] = [new CommitGate(), []];
  const commit = (name) =>
    gate.commit(async () => (events.push(`${name} begins`), await setTimeout(5), events.push(`${name} ends`)));
  await Promise.all([commit('a'), gate.alone(() => events.push('restore')), commit('b')]);
  expect(events).toEqual(['a begins', 'a ends', 'restore', 'b begins', 'b ends']);
});
