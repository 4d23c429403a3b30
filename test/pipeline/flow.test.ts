import { delay, filter, identity, map } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { eachRecord, mineDocuments, Model, type MinedPair } from '../../src/index.js';
import { contextOf } from '../../src/pipeline/flow/context.js';
import { Line } from '../../src/pipeline/flow/line.js';
import { flushWhenIdle } from '../../src/pipeline/flow/stages/flush-when-idle.js';
import { propose } from '../../src/pipeline/flow/stages/propose.js';
import { between } from '../../src/pipeline/flow/topology.js';
import { generatedNews } from '../support/generated-news.js';

const model = Model.empty({ source: 'es', target: 'en' });
const news = [...generatedNews({ stories: 12 })];

afterEach(() => void vi.useRealTimers());

const batchOf = (publishedAt: string | undefined, isCaughtUp = true) => ({
  items: [{ value: { id: 'a', kind: 'article', lang: 'es', text: 'x', publishedAt }, origin: {} }],
  isCaughtUp,
});
/** Dated, undated, undated with a backlog behind it, empty, and the flush. */
const values = {
  d: batchOf('2026-03-01T00:00:00Z'),
  u: batchOf(undefined),
  b: batchOf(undefined, false),
  e: { items: [], isCaughtUp: true },
  F: { items: [{ signal: { signal: 'flush' }, origin: {} }] },
};

test.each([
  ['comes once, after the silence', 'd-------e------', 'd--F----e------', false],
  ['is put off by each document, and not by an empty batch', 'd-d-de----', 'd-d-de-F--', false],
  ['waits while there is a backlog', 'b--------e----', 'b--------(eF)-', false],
  ['is not put off for ever by undated documents', `${'u-'.repeat(15)}-u`, `${'u-'.repeat(15)}Fu--F`, false],
  ['is not made for nothing', 'e------', 'e------', false],
  ['is made up for an earlier run that owed one', 'e------', 'e--F---', true],
])('an idle flush %s', (_, given, expected, isOwed) => {
  const scheduler = new TestScheduler((actual, wanted) => expect(actual).toEqual(wanted));
  scheduler.run(({ cold, expectObservable }) => {
    expectObservable(cold(given, values).pipe(flushWhenIdle({ idle: { flushMs: 3, isOwed, scheduler } }))).toBe(
      expected,
      values,
    );
  });
});

test('an idle flush leaves no timer behind', () => {
  const scheduler = new TestScheduler((actual, wanted) => expect(actual).toEqual(wanted));
  scheduler.run(({ cold, expectObservable }) => {
    const flushed = cold('d', values).pipe(flushWhenIdle({ idle: { flushMs: 3, scheduler } }));
    expectObservable(flushed, '^-!').toBe('d', values);
  });
  expect(scheduler.now()).toBe(2);
});

test('a line sends what it has when its source pauses, and holds the source back while it is full', async () => {
  vi.useFakeTimers();
  const written: number[][] = [];
  const line = new Line<number, number>(
    delay(100),
    async (items) => void written.push(items.map(({ value }) => value!)),
    2,
  );
  let added = 0;
  void (async () => {
    for (; added < 4; await new Promise((resolve) => setTimeout(resolve, 10)))
      await line.add({ value: added++, origin: {} });
  })();
  await vi.advanceTimersByTimeAsync(99);
  expect([added, written]).toEqual([3, []]);
  await vi.advanceTimersByTimeAsync(200);
  expect(written).toEqual([[0], [1], [2], [3]]);
  line.close();
});

test('the first document pair is a job of its own, and later ones share theirs', async () => {
  const jobs = [];
  const run = async ({ inputs }) => {
    jobs.push(inputs.map(({ via }) => via).join(''));
    return inputs.map(({ via }) => ({ output: { pairs: [via], tally: {}, dropped: [] } }));
  };
  const written = [];
  const line = new Line(
    propose(contextOf({ models: [model], pool: { size: 1, run } })),
    async (items) => void written.push(...items.flatMap(({ value }) => value)),
    2,
  );
  for (const batch of ['', 'abc', 'def']) {
    for (const via of batch) await line.add({ value: { source: news[0], target: news[1], via }, origin: {} });
    await line.drain(true);
  }
  line.close();
  expect([jobs, written.join('')]).toEqual([['a', 'bc', 'def'], 'abcdef']);
});

test('a part of the topology starts its own stages and no others', () => {
  const context = contextOf({ models: [model] });
  new Line(between('documents', 'document-pairs', context), async () => {}, 1).close();
  expect(Object.keys(context.states).sort()).toEqual(['pairer', 'screen']);
});

async function mined(operators): Promise<MinedPair[]> {
  const pairs: MinedPair[] = [];
  await mineDocuments(news, { model, operators, onPairs: (more) => void pairs.push(...more) });
  return pairs;
}

test("a user's operators stand at each place, and a document that one edits is tokenised again", async () => {
  const pairs = await mined({
    documents: () =>
      eachRecord((document) => {
        document.text = `Madrid. ${document.text}`;
        return document.id.startsWith('1-0-') ? [] : [document];
      }),
    documentPairs: () => eachRecord(async (pair) => (pair.source.id === '1-1-es' ? [] : [pair])),
    candidates: () => eachRecord((list) => [list.filter(({ source }) => source.doc !== '1-2-es')]),
    pairs: () => eachRecord((pair) => [{ ...pair, flags: ['seen'] }]),
  });
  expect(new Set(pairs.map(({ source }) => Number(source.doc.split('-')[1])))).toEqual(
    new Set([3, 4, 5, 6, 7, 8, 9, 10, 11]),
  );
  for (const { source, flags } of pairs) {
    expect(flags).toEqual(['seen']);
    expect(`Madrid. ${news.find(({ id }) => id === source.doc).text}`.slice(source.start, source.end)).toBe(
      source.text,
    );
    expect(source.text).toMatch(/^(El|La|Madrid)\b.*\.$/);
  }
});

test('an operator that drops a batch, or throws, ends the run with the cause', async () => {
  await expect(mined({ pairs: () => filter(({ receipt }) => receipt !== 1) })).rejects.toThrow(/dropped.* a batch/);
  const broken = map(() => {
    throw new Error('mine');
  });
  await expect(mined({ documents: () => broken })).rejects.toThrow('mine');
  expect(await mined({ documents: () => identity })).toEqual(await mined(undefined));
});
