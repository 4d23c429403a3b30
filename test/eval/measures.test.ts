import { describe, expect, it } from 'vitest';
import { Comparison } from '../../src/eval/comparison.js';
import { Coverage } from '../../src/eval/coverage.js';
import { Gold } from '../../src/eval/gold.js';
import { type ListedPair } from '../../src/records/pairs.js';
import { measure, pointForPrecision, precisionRecallCurve, wilsonInterval } from '../../src/eval/measures.js';
import type { Alignment } from '../../src/records/labels.js';
import { pairOf } from '../sinks/sample-pair.js';

const ranked = [...'yyyynynn'].map((mark, n) => ({ score: (9 - n) / 10, right: mark === 'y' }));

it('measures a ranking against ten gold pairs', () => {
  const measures = measure(ranked, 10);
  expect(measures).toMatchObject({ precision: 5 / 8, recall: 5 / 10, recallAt90: 4 / 10, recallAt80: 5 / 10 });
  expect(measures.f1).toBeCloseTo((2 * 5) / (8 + 10));
  expect(measures.averagePrecision).toBeCloseTo((1 + 1 + 1 + 1 + 5 / 6) / 10);
});

it('gives the threshold of most recall, with no needless wrong pair', () => {
  const curve = precisionRecallCurve(ranked, 10);
  expect(pointForPrecision(curve, 0.7)).toEqual({ threshold: 0.4, precision: 5 / 6, recall: 0.5 });
});

it('cannot part equal scores', () => {
  const tied = [true, false].map((right) => ({ score: 0.5, right }));
  expect(pointForPrecision(precisionRecallCurve(tied, 1), 0.9)).toBeUndefined();
  expect(measure(tied, 1).averagePrecision).toBe(1 / 2);
});

it('gives zeros for nothing mined', () => {
  expect(measure([], 3)).toMatchObject({ precision: 0, recall: 0, f1: 0, precisionInterval: [0, 1] });
});

it('gives the Wilson interval', () => {
  expect(wilsonInterval(10, 10)[0]).toBeCloseTo(10 / (10 + 1.96 ** 2));
  expect(wilsonInterval(50, 100).map((end) => end.toFixed(3))).toEqual(['0.404', '0.596']);
});

describe('partial labels', () => {
  it('leaves unlabelled pairs out of precision, but infers one-to-one links inside a document pair', () => {
    const gold = new Gold({ complete: false, partialAs: 'wrong' });
    gold.addPair(pairOf('uno', 'one'));
    gold.addPair(pairOf('dos', 'two'));
    gold.addPair(pairOf('tres', 'three or so'), 'partial');
    const comparison = new Comparison(gold);
    const mined = [
      pairOf('¡Uno!', 'One'),
      pairOf('uno', 'one'),
      pairOf('dos', 'four'),
      pairOf('tres', 'three or so'),
      pairOf('tres', 'three'),
      pairOf('dos', 'a pair', {}, 'elsewhere'),
      pairOf('dos', 'tw', { kind: 'fragment' }),
    ];
    for (const pair of mined) comparison.add(pair);
    expect(comparison.report(0.9)).toMatchObject({
      precision: 1 / 3,
      recall: 1 / 2,
      unjudged: 2,
      repeated: 1,
      otherKind: 1,
    });
  });

  it.each([
    [false, 'unjudged'],
    [true, 'wrong'],
  ])('reads an alignment whose `complete` is %s', (complete, untouched) => {
    const [source, target] = [
      { id: 'a', kind: 'article', lang: 'es', text: 'Uno. Dos. Sol.' },
      { id: 'b', kind: 'article', lang: 'en', text: 'One. Two. Sun.' },
    ] as const;
    const links: Alignment['links'] = [
      { source: { start: 0, end: 4 }, target: { start: 0, end: 4 } },
      { source: { start: 5, end: 9 }, target: null },
    ];
    const gold = new Gold({ complete: false, partialAs: 'wrong' });
    gold.addLabel({ version: 1, type: 'alignment', source, target, links, complete });
    const at = (start: number, end: number, doc = 'a'): ListedPair => ({
      source: { doc, start, end, text: source.text.slice(start, end) },
      target: { doc: 'b', start, end, text: target.text.slice(start, end) },
    });
    const mined = [at(0, 4), at(0, 9), at(5, 9), at(10, 14), at(10, 14, 'c')];
    expect(mined.map((pair) => gold.rule(pair))).toEqual(['right', 'wrong', 'wrong', untouched, 'unjudged']);
  });
});

it('measures coverage by running n-grams', () => {
  const coverage = new Coverage();
  coverage.addTestSentence('The cat saw the dog.');
  coverage.addCorpusSentence('the cat, the end');
  expect(coverage.figures()).toEqual({
    ngrams: [3 / 5, 1 / 4, 0, 0],
    unknownWords: 2 / 5,
    unknownDistinctWords: 2 / 4,
  });
  coverage.addCorpusSentence('A cat saw the dog');
  expect(coverage.figures().ngrams).toEqual([1, 1, 2 / 3, 1 / 2]);
});
