import { expect, test } from 'vitest';
import { extractPairs } from '../../src/extract/extract.js';
import { countInto } from '../../src/records/tally.js';
import { EN, ES, pairOf, tinyModel } from '../papers/support.js';

const [S, T] = [ES, EN].map((words) => words.join(' '));
/** Twelve words that the model has never seen. */
const filler = (letter) =>
  Array.from({ length: 12 }, (_, n) => `${letter}${'aeiou'[n % 5]}${letter}${letter}`).join(' ');
const NO_BETTER_THAN_RIVALS = { via: 'content', score: 0.1, signals: { sourceField: 0.1, targetField: 0.1 } };

function isTurnedAway(source, target, paired = NO_BETTER_THAN_RIVALS) {
  const tally = {};
  const pair = pairOf([...Array(6).fill(filler('q')), ...source], [...Array(6).fill(filler('x')), ...target]);
  extractPairs(tinyModel(), { ...pair, ...paired }, undefined, countInto(tally));
  return tally['dropped.extract.strangers'] === 1;
}

const scattered = [ES.map((word) => `${word} ${filler('q')}`), EN.map((word) => `${word} ${filler('x')}`)];

test('strangers are searched if their shared words stand together, and not if they are scattered', () => {
  expect([isTurnedAway([S], [T]), isTurnedAway(...scattered)]).toEqual([false, true]);
});

test('documents that stand out from their rivals are always searched', () => {
  expect(isTurnedAway(...scattered, { ...NO_BETTER_THAN_RIVALS, score: 0.5 })).toBe(false);
});

test('documents that are turned away are offered by how they open', () => {
  const pair = { ...pairOf(...scattered), ...NO_BETTER_THAN_RIVALS };
  pair.target = { ...pair.target, title: 'A title' };
  const offered = [];
  extractPairs(tinyModel(), pair, undefined, (name, amount, dropped) => dropped && offered.push([name, dropped()]));
  expect(offered).toMatchObject([
    ['dropped.extract.strangers', { source: { text: scattered[0][0] }, target: { text: 'A title', field: 'title' } }],
  ]);
});
