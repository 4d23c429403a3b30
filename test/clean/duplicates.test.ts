import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Deduplicator } from '../../src/clean/duplicates.js';
import { type DedupSettings, defaultCleanSettings } from '../../src/clean/settings.js';
import type { MinedPair } from '../../src/records/pairs.js';
import { replacedId } from '../../src/records/replacement.js';
import { countInto, type Tally } from '../../src/records/tally.js';
import { pairOf } from '../sinks/sample-pair.js';

function setUp(settings: Partial<DedupSettings> = {}, stored = new Map<string, string>()) {
  const tally: Tally = {};
  const journal = {
    put: (key: string, value: unknown) => void stored.set(key, JSON.stringify(value)),
    delete: (key: string) => void stored.delete(key),
  };
  const dedup = new Deduplicator({ ...defaultCleanSettings, ...settings }, { journal, count: countInto(tally) });
  dedup.restore([...stored].sort().map(([key, value]) => [key, JSON.parse(value)]));
  return { dedup, tally, stored };
}

const [fair, best, good] = [0.7, 0.9, 0.8].map((score, n) => pairOf('Llueve.', `It rains ${'abc'[n]}.`, { score }));

it('drops exact duplicates, and those that differ in case, punctuation or digits', () => {
  const { dedup, tally } = setUp();
  const first = pairOf('Hubo 3 heridos.', '3 were hurt.');
  expect(dedup.add([first])).toEqual([first]);
  expect(dedup.add([first, pairOf('¡HUBO 14 HERIDOS!', '14 were hurt', { score: 1 })])).toEqual([]);
  expect(tally).toEqual({ 'dropped.dedup.exact': 1, 'dropped.dedup.near': 1 });
});

it('tells apart accents, vowel signs and language pairs', () => {
  const pairs = ['papa', 'papá', 'कम', 'काम'].map((text) => pairOf(text, 'x'));
  pairs.push({ ...pairs[0], target: { ...pairs[0].target, lang: 'de' } });
  expect(setUp().dedup.add(pairs)).toEqual(pairs);
});

it('keeps the best target among those that come together', () => {
  const { dedup, tally } = setUp();
  expect(dedup.add([fair, best, good])).toEqual([best]);
  expect(tally).toEqual({ 'dropped.dedup.worse-target': 2 });
});

it('sends a later, better target at once, naming the pair it replaces', () => {
  const { dedup } = setUp();
  const sent = [fair, best, good].flatMap((pair) => dedup.add([pair]));
  expect(sent.map((pair) => [pair.id, replacedId(pair)])).toEqual([
    [fair.id, undefined],
    [best.id, fair.id],
  ]);
});

it('sends only the best when it may hold pairs', () => {
  const { dedup } = setUp({ dedupHoldPairs: 1 });
  const other = pairOf('Nieva.', 'It snows.');
  expect([fair, best, good, other].map((pair) => dedup.add([pair]))).toEqual([[], [], [], [best]]);
  expect(dedup.flush()).toEqual([other]);
});

it('forgets the source seen least recently, in the journal too', () => {
  const { dedup, stored } = setUp({ dedupHorizonPairs: 2 });
  const sent = [...'abacab'].flatMap((text) => dedup.add([pairOf(text, text)]));
  expect(sent.map((pair) => pair.source.text).join('')).toBe('abcb');
  expect([dedup.size, [...stored.keys()].filter((key) => key.startsWith('seen/')).length]).toEqual([2, 2]);
});

it('can be switched off', () => {
  expect(setUp({ dedup: false }).dedup.add([best, best, fair])).toEqual([best, best, fair]);
});

it('acts the same if restored before every batch, and accounts for every pair', () => {
  const word = fc.constantFrom(...'abcdefg', 'A', 'b1');
  const pair = fc.tuple(word, word, fc.nat(9)).map(([source, target, n]) => pairOf(source, target, { score: n / 10 }));
  const batches = fc.array(fc.array(pair, { maxLength: 4 }), { maxLength: 30, size: 'max' });
  const property = fc.property(batches, fc.nat(5), fc.nat(3), (input, horizon, dedupHoldPairs) => {
    const settings = { dedupHorizonPairs: horizon + 1, dedupHoldPairs };
    const { dedup, tally } = setUp(settings);
    const stored = new Map<string, string>();
    const steady: MinedPair[][] = [...input.map((batch) => dedup.add(batch)), dedup.flush()];
    const restarted = input.map((batch) => setUp(settings, stored).dedup.add(batch));
    expect([...restarted, setUp(settings, stored).dedup.flush()]).toEqual(steady);
    expect(Object.values(tally).reduce((sum, count) => sum + count, steady.flat().length)).toBe(input.flat().length);
  });
  fc.assert(property, { seed: 8, numRuns: 200 });
});
