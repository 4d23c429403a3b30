import { describe, expect, test } from 'vitest';
import { Bitext } from '../../src/extract/bitext.js';
import { beadAt } from '../../src/extract/sentences/bead.js';
import { defaultWeights } from '../../src/extract/sentences/default-weights.js';
import { InducedLexicon } from '../../src/extract/sentences/smith/induced.js';
import { crfWeights, leastRisk, pickChoices } from '../../src/extract/sentences/smith/picks.js';
import { bootstrap, countByEditDistance } from '../../src/learn/bootstrap.js';
import { fitChoices, labelChoices } from '../../src/learn/fit-choices.js';
import { Bm25 } from '../../src/pair/bm25.js';
import { defaultPairSettings } from '../../src/pair/settings.js';
import { Postings } from '../../src/pair/postings.js';
import { noSpill } from '../../src/pair/spill.js';
import { toyModel } from '../support/toy-language.js';
import { EN, ES, mine, pairOf, sigmoid, textsOf, tinyModel } from './support.js';

const [S, T] = [ES, EN].map((words) => words.slice(0, 6).join(' '));
const STRANGER = 'qqq kkk ccc qkq kck cqc';
const lineOf = (side, lines) => lines.join('\n').slice(0, side.start).split('\n').length - 1;

/** What Smith's methods make of two documents, as `[source line, target line, score]`. */
function picks(source, target, weights, sentenceMethod) {
  const model = tinyModel({ 'weights.ranker': {}, 'weights.chain': {}, ...weights });
  return mine(model, pairOf(source, target), 'smith-2013', { sentenceMethod }).map((pair) => [
    lineOf(pair.source, source),
    lineOf(pair.target, target),
    pair.score,
  ]);
}
const about = (score) => expect.closeTo(score, 3);

describe('Smith (2013)', () => {
  // Each of two sentences picks one of two or none. Of those nine paths, only "first, second" has a jump of one.
  const NEXT = { 'weights.chain': { next: Math.log(8) }, 'weights.ranker': { bias: -1 } };
  const IN_ORDER = about((8 + 1 + 1) / (8 + 8 * 1));

  test('the CRF scores the jump from one pick to the next, and the ranker does not', () => {
    expect(picks([S, S], [T, T], NEXT)).toEqual([
      [0, 0, IN_ORDER],
      [1, 1, IN_ORDER],
    ]);
    expect(picks([S, S], [T, T], NEXT, 'ranker')).toEqual([]);
  });

  test('the CRF scores a jump across a sentence that picks nothing', () => {
    const weights = { 'weights.chain': { skipOne: Math.log(4), afterNull: Math.log(2) } };
    // Three other pairs of picks cross the null with no other gain, and five paths have at most one pick.
    const score = about((4 * 2 + 2 + 1) / (4 * 2 + 3 * 2 + 5));
    expect(picks([S, STRANGER, S], [T, 'xxx', T], weights)).toEqual([
      [0, 0, score],
      [2, 2, score],
    ]);
  });

  test('a pair must be picked from both sides, and has the lesser posterior', () => {
    const weights = { 'weights.ranker': { bias: Math.log(3) } };
    expect(picks([S], [T], weights, 'ranker')).toEqual([[0, 0, about(3 / (3 + 1))]]);
    expect(picks([S, S], [T], weights, 'ranker')).toEqual([[0, 0, about(3 / (3 + 3 + 1))]]);
  });

  test('least risk weighs the likeliest partner against all partners, not against a threshold', () => {
    const taken = (scores, nullLoss) =>
      leastRisk(
        scores.map((score, target) => ({ ...beadAt(0, target), score })),
        0,
        nullLoss,
      ).map(({ score }) => score);
    expect(taken([0.3, 0.4], 1)).toEqual([0.4]); // 1 - 0.4 < 1 × 0.7
    expect(taken([0.1, 0.4], 1)).toEqual([]); // 1 - 0.4 > 1 × 0.5
    expect(taken([0.1, 0.4], 1.3)).toEqual([0.4]); // 1 - 0.4 < 1.3 × 0.5
  });

  test('the CRF learns the jump that its lessons show', () => {
    const bitext = new Bitext(tinyModel(), pairOf([S, S], [T, T]));
    const candidates = [beadAt(0, 0), beadAt(1, 1)].map((bead) => ({ bead, features: [] }));
    const [choices] = pickChoices(bitext, candidates, true);
    const lesson = (...lines) => labelChoices(choices, { beads: lines.map((n) => beadAt(n, n)), isJudged: () => true });
    const lessons = [lesson(), lesson(0), lesson(1), lesson(0, 1), lesson(0, 1), lesson(0, 1)];
    const fitted = fitChoices(
      lessons,
      crfWeights.features.map(() => 0),
      1e-6,
      100,
    );
    expect(fitted[crfWeights.features.indexOf('next')]).toBeCloseTo(Math.log(3 / 1), 2);
  });

  test('training fits the CRF, whose jumps the toy language wants in order', async () => {
    const chain = (await toyModel()).parts.data['weights.chain'];
    expect(chain.next).not.toBe(defaultWeights.chain.next);
    expect(chain.next).toBeGreaterThan(chain.farBack);
  });

  test('a word translation learnt in two other sentence pairs counts for a third', () => {
    const lines = (words, name) => [0, 2, 4].map((at) => [...words.slice(at, at + 4), name].join(' '));
    const pair = pairOf(lines(ES, 'qqq'), lines(EN, 'xxx'));
    // Dice's coefficient, with one sighting apart assumed of each word, over one more than the one word left over.
    const explained = (2 * 2) / (2 + 2 + 2) / (1 + 1);
    expect(new InducedLexicon(new Bitext(tinyModel(), pair)).evidenceFor(beadAt(0, 0))).toEqual({
      explained: [about(explained), about(explained)],
      missed: 0,
    });
    const model = tinyModel({ 'weights.ranker': { bias: -2, inducedSource: 1, position: -100 } });
    const [first] = mine(model, pair, 'smith-2013', { sentenceMethod: 'ranker' });
    expect(first.score).toBeCloseTo(sigmoid(-2 + 10 * explained), 3);
  });

  test('EM counts each of two equal rivals by half, where self-training would choose one', () => {
    const { words } = countByEditDistance(tinyModel(), [pairOf([`${S} qqq`], [`${T} xxx`, `${T} kkk`])]);
    const seen = (side, word) => words[side].find(({ form }) => form === word)?.occurrences;
    expect([seen(0, 'qqq'), seen(1, 'xxx'), seen(1, 'kkk')]).toEqual([1, 0.5, 0.5].map((n) => expect.closeTo(n, 1)));
  });

  test('the passes of `unsupervised` learn by EM, which counts a repeated sentence each time', async () => {
    const { source, target } = pairOf([S, S, S], [T, T, T], [{ link: 'one' }, { link: 'one' }]);
    const learnt = async (sentenceMethod) => {
      const sizes = [];
      const onPass = (_, size) => sizes.push(size);
      await bootstrap(tinyModel(), [source, target], { passes: 1, pair: defaultPairSettings, sentenceMethod, onPass });
      return sizes;
    };
    expect([await learnt('unsupervised'), await learnt('auto')]).toEqual([[3], [1]]);
  });

  test('strand aligns by length inside the chunks that the tags pair, and keeps only prose', () => {
    const lines = [
      ['Qqq kkk.', `${S}.`, `${S} ${S}.`],
      ['Xxx ccc.', `${T}.`, `${T} ${T}.`],
    ];
    const mined = mine(tinyModel(), pairOf(...lines), 'smith-2013', { sentenceMethod: 'strand' });
    expect(textsOf(mined)).toEqual([1, 2].map((n) => [lines[0][n], lines[1][n]]));
  });
});

describe('Munteanu, Fraser and Marcu (2004)', () => {
  const scoreOf = (weights, target) =>
    mine(tinyModel({ 'weights.classifier': weights }), pairOf([S], [target]), 'munteanu-2004')[0].score;

  test('the classifier sees the word alignment', () => {
    const weights = { 'intersection.span': 2, 'intersection.loneSource': -3, 'intersection.fertility1': 5 };
    expect(scoreOf(weights, T)).toBeCloseTo(sigmoid((2 * 6 - 3 * 0 + 5 * 1) / 10), 3);
    expect(scoreOf(weights, EN.slice(0, 5).join(' '))).toBeCloseTo(sigmoid((2 * 5 - 3 * 1 + 5 * 1) / 10), 3);
  });
});

test('BM25 weighs a key by its rarity', () => {
  const vector = (...keys) => Int32Array.from(keys, (key) => (key << 8) | 16);
  const index = new Postings(noSpill);
  for (const own of [vector(1, 2), vector(2, 3), vector(2, 4), vector(5, 6)]) index.add({ timeMs: 0, slot: -1 }, own);
  const bm25 = new Bm25({ bm25: { k1: 1.5, k3: 3, b: 0.8 }, windowMs: 1 });
  bm25.search(index, vector(1, 2), 0);
  const idf = (holders) => Math.log(1 + (4 - holders + 0.5) / (holders + 0.5));
  // Every document has the mean length and holds its keys once, so each key's term is its idf over 1 + k1.
  expect([0, 1, 3].map((slot) => bm25.points[slot] / 1024)).toEqual(
    [(idf(1) + idf(3)) / 2.5, idf(3) / 2.5, 0].map((score) => expect.closeTo(score, 2)),
  );
});
