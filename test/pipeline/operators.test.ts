import { setTimeout } from 'node:timers/promises';
import { from, lastValueFrom, range, Subject, toArray } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { countInto, dedup, extract, mine, mineDocuments, Model, pair, prepare } from '../../src/index.js';
import type { Document, MinedPair, Problem, Tally } from '../../src/index.js';
import { inOrder } from '../../src/pipeline/flow/in-order.js';
import { asLines, paramine } from '../support/cli.js';
import { generatedNews } from '../support/generated-news.js';

const model = Model.empty({ source: 'es', target: 'en' });
const news = [...generatedNews({ stories: 12 })];

afterEach(() => void vi.useRealTimers());

test('the four operators, mine and the files runner give the same pairs, on every subscription', async () => {
  const staged = from(news).pipe(
    prepare({ languages: ['es', 'en'] }),
    pair({ model }),
    extract({ model }),
    dedup(),
    toArray(),
  );
  const pulled: MinedPair[] = [];
  await mineDocuments(news, { model, onPairs: (pairs) => void pulled.push(...pairs) });
  expect(pulled.length).toBeGreaterThan(30);
  for (const run of [staged, staged, from(news).pipe(mine({ model }), toArray())]) {
    expect(await lastValueFrom(run)).toEqual(pulled);
  }
});

test('worker threads change neither the pairs nor their order', async () => {
  const input = asLines([...generatedNews({ stories: 500 })]);
  const [one, three] = await Promise.all(
    ['1', '3'].map((n) => paramine(['mine', '-', '--langs', 'es-en', '--workers', n], { input })),
  );
  expect(one.stdout.length).toBeGreaterThan(100_000);
  expect(three.stdout === one.stdout).toBe(true);
});

test('a linked pair comes with its later half, an undated one at the end, and unsubscribing lets go', () => {
  const documents = news.map((document) => ({ ...document, kind: 'article' }) as Document);
  const linked = (i: number) => ({ ...documents[i], link: 'x' });
  const undated = (i: number) => ({ ...documents[i], publishedAt: undefined });
  const values = { a: linked(0), b: linked(1), c: undated(2), d: undated(3) };
  const found = { l: expect.objectContaining({ via: 'link' }), u: expect.objectContaining({ via: 'content' }) };
  new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(
    ({ cold, expectObservable, expectSubscriptions }) => {
      expectObservable(cold('a-c-b-d--|', values).pipe(pair({ model }))).toBe('----l----(u|)', found);
      const left = cold('a-c-b-d--|', values);
      expectObservable(left.pipe(pair({ model })), '^------!').toBe('----l', found);
      expectSubscriptions(left.subscriptions).toBe('^------!');
    },
  );
});

test('a bad document is reported and the rest is mined; with nobody to tell, it is an error', async () => {
  const inputs = [{ id: 'bad' }, ...news];
  const [problems, tally]: [Problem[], Tally] = [[], {}];
  const options = { model, count: countInto(tally), report: (problem: Problem) => void problems.push(problem) };
  const pairs = await lastValueFrom(from(inputs).pipe(mine(options), toArray()));
  expect(problems).toEqual([{ origin: 'document bad', reason: 'it has no text, html or sentences' }]);
  expect(tally).toMatchObject({ 'dropped.prepare.unreadable': 1, documents: 24, kept: pairs.length });
  await expect(lastValueFrom(from(inputs).pipe(mine({ model })))).rejects.toThrow(/^document bad: /);
});

test('inOrder overlaps work up to its limit, keeps order, and starts nothing after teardown', async () => {
  vi.useFakeTimers();
  const [started, results]: number[][] = [[], []];
  const work = (ms: number) => (
    started.push(ms),
    new Promise<number>((resolve) => globalThis.setTimeout(resolve, ms, ms))
  );
  const source = new Subject<number>();
  const subscription = source.pipe(inOrder(work, 2)).subscribe((ms) => results.push(ms));
  [30, 10, 20, 40, 50].forEach((ms) => source.next(ms));
  await vi.advanceTimersByTimeAsync(29);
  expect([started, results]).toEqual([[30, 10], []]);
  await vi.advanceTimersByTimeAsync(1);
  subscription.unsubscribe();
  await vi.runAllTimersAsync();
  expect([started, results, source.observed]).toEqual([[30, 10, 20, 40], [30, 10], false]);
});

test('a source that cannot be slowed ends in an error, not in an endless queue', async () => {
  await expect(lastValueFrom(range(200_000).pipe(inOrder(async (n) => n)))).rejects.toThrow(/use mineDocuments/);
});

test('a writer that stalls stops the files runner from reading, and one that fails ends it', async () => {
  let [read, fail] = [0, (error: Error): void => void error];
  function* endless() {
    for (const document of generatedNews({ stories: Infinity })) yield (read++, document);
  }
  const mining = mineDocuments(endless(), {
    model,
    waitPairs: 20,
    onPairs: () => new Promise((_, reject) => (fail = reject)),
  });
  for (let before = -1; read !== before; await setTimeout(300)) before = read;
  expect(read).toBeLessThan(200);
  fail(new Error('disk full'));
  await expect(mining).rejects.toThrow('disk full');
});
