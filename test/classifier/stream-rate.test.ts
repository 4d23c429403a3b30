import { expect, test } from 'vitest';
import { defaultJudgeWeights } from '../../src/extract/classifier/default-weights.js';
import { EMPTY, liftFor, shiftFor, withLogits } from '../../src/extract/classifier/mixture.js';
import { inRuns, StreamRate } from '../../src/extract/classifier/stream-rate.js';
import { defaultExtractSettings } from '../../src/extract/settings.js';
import { sigmoid } from '../../src/model/arrays/numeric.js';
import { Random } from '../../src/model/arrays/random.js';
import { memoryJournal } from '../support/toy-language.js';

const FITTED = defaultJudgeWeights.judgeStream.sentenceAmongFew;
const keepAll = { ...defaultExtractSettings, threshold: 0 };
const candidate = (score, more = {}) => ({
  kind: 'sentence',
  origin: 'article',
  score,
  source: { start: 0, end: 50 },
  target: { start: 0, end: 50 },
  ...more,
});

/** Lone candidates, true at `rate`, with scores that would be right at the fitted rate. */
function stream(rate, size, random) {
  const normal = () => Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  return Array.from({ length: size }, () => {
    const isTrue = random.chance(rate);
    // Between two unit normals 2.5 apart, the log-likelihood ratio is 2.5 times the distance from their middle.
    const evidence = 2.5 * (normal() + (isTrue ? 1.25 : -1.25));
    return candidate(sigmoid(evidence + Math.log(FITTED / (1 - FITTED))), { isTrue });
  });
}

test.each([0.85, 0.5, 0.02, 0.001])('scores are true where a share of %f of the candidates is', (rate) => {
  const estimate = new StreamRate(keepAll);
  const candidates = stream(rate, 6000, new Random(1));
  const scored = candidates.flatMap((one) => estimate.choose([one])).slice(3000);
  const likely = scored.filter(({ score }) => score >= 0.7);
  const wrong = likely.filter(({ isTrue }) => !isTrue).length;
  const promised = likely.reduce((sum, { score }) => sum + 1 - score, 0);
  expect(Math.abs(wrong - promised)).toBeLessThan(3 + 0.25 * promised);
  expect(Math.abs(scored.reduce((sum, { score }) => sum + score, 0) / 3000 - rate)).toBeLessThan(0.015);
});

test('resumes exactly', () => {
  const [candidates, journal] = [stream(0.1, 90, new Random(2)), memoryJournal()];
  const resumed = [0, 30, 60].flatMap((first) => {
    const estimate = new StreamRate(keepAll, { journal });
    estimate.restore([...journal.entries, ['seen/1', {}]]);
    return candidates.slice(first, first + 30).flatMap((one) => estimate.choose([one]));
  });
  const whole = new StreamRate(keepAll);
  expect(resumed).toEqual(candidates.flatMap((one) => whole.choose([one])));
});

test('a core goes out only in place of its sentence', () => {
  const core = candidate(0.95, { kind: 'fragment', source: { start: 0, end: 30 } });
  const kinds = (score) =>
    new StreamRate(defaultExtractSettings).choose([candidate(score), core]).map(({ kind }) => kind);
  expect([kinds(0.9), kinds(0.4)]).toEqual([['sentence'], ['fragment']]);
});

test('leaves alone what was not judged', () => {
  const candidates = stream(0.01, 200, new Random(3));
  expect(new StreamRate({ ...defaultExtractSettings, judge: false }).choose(candidates)).toEqual(candidates);
});

test('gives back what the best pairs in runs have lost, and no more than two nats', () => {
  const runs = (best) => withLogits(EMPTY, [...Array(45).fill(best), ...Array(90).fill(-3)]);
  const trust = 135 / (135 + 15);
  expect([5, 3, -2].map((best) => liftFor(runs(best), 4))).toEqual(
    [0, 1.5 * (4 - 3) * trust, 2 * trust].map((lift) => expect.closeTo(lift)),
  );
  expect(liftFor(EMPTY, 4)).toBe(0);
});

test('a rate near the fitted one moves no score, and one beyond the slack does', () => {
  const shift = (logit, slack) => shiftFor(withLogits(EMPTY, Array(500).fill(logit)), 0, 0.61, { most: 1.7, slack });
  // The scores average sigmoid(0.5) = 0.622 and sigmoid(0) = 0.5.
  expect([shift(0.5, 0.02), shift(0, 0.02)]).toEqual([0, -1.7]);
  expect(shift(0.5, 0)).toBeGreaterThan(0.5);
});

const inARow = (count, score) =>
  Array.from({ length: count }, (_, n) => {
    const span = { start: 51 * n, end: 51 * n + 50 };
    return candidate(score, { source: span, target: span });
  });

test('two sentences are a run only among many, since alone they may be one quotation', () => {
  expect([2, 3, 5].map((count) => inRuns(inARow(count, 0.9)).length)).toEqual([0, 3, 5]);
  const row = inARow(7, 0.9);
  expect(inRuns([row[0], row[1], row[3]])).toEqual([]);
  expect(inRuns([row[0], row[1], row[3], row[6]])).toEqual([row[0], row[1]]);
});

test('what runs have lost is given back to sentences, and not to fragments', () => {
  const far = { start: 9000, end: 9050 };
  const fragment = candidate(0.6, { kind: 'fragment', source: far, target: far });
  const scored = new StreamRate(keepAll).choose([...inARow(60, 0.75), fragment]);
  expect(scored[0].score).toBeGreaterThan(0.9);
  expect(scored.at(-1)).toMatchObject({ kind: 'fragment', score: expect.closeTo(0.6, 3) });
});
