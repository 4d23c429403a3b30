import fc from 'fast-check';
import { expect, test } from 'vitest';
import { longestContiguousSpan } from '../../src/extract/sentences/munteanu/classifier.js';
import { Hmm } from '../../src/model/align/hmm.js';
import { DEFAULT_JUMPS, jumpWeight } from '../../src/model/align/jumps.js';
import { likeliestStates, model1Posteriors } from '../../src/model/align/model1.js';
import { formatLinks, intersection, refined, union } from '../../src/model/align/symmetrize.js';
import { likeness, spellingOf } from '../../src/text/spelling.js';

test('Model 1 shares each word among its sources and the empty word', () => {
  const out = new Float64Array(4);
  const logLikelihood = model1Posteriors(Float64Array.of(0.6, 0.1, 0.01, 0.01), Float64Array.of(0.1, 0.08), 2, 2, out);
  expect(logLikelihood).toBeCloseTo(Math.log((0.6 + 0.1 + 0.1) / 3) + Math.log((0.01 + 0.01 + 0.08) / 3));
  expect(out[0]).toBeCloseTo(0.6 / (0.6 + 0.1 + 0.1));
  expect(likeliestStates(out, 2, 2)).toEqual([0, -1]);
});

/** Every path of the HMM, one by one. */
function enumerate(cells, unlinked, states, steps) {
  const { empty, decayOn } = DEFAULT_JUMPS;
  const all = [...Array(states).keys()];
  const start = (i) => (i === 0 ? 1 : 0.3 * decayOn ** (i - 1));
  const share = (weight, i) => weight(i) / all.reduce((sum, each) => sum + weight(each), 0);
  const through = new Array(states * steps).fill(0);
  const walk = (step, at, weight, links) => {
    if (step === steps) return (links.forEach((cell) => (through[cell] += weight)), weight);
    let total = step > 0 ? walk(step + 1, at, weight * empty * unlinked[step], links) : 0;
    for (const i of all) {
      const move = weight * share(step === 0 ? start : (to) => jumpWeight(DEFAULT_JUMPS, to - at), i);
      total += walk(step + 1, i, move * (1 - empty) * cells[step * states + i], [...links, step * states + i]);
      if (step === 0) total += walk(1, i, move * empty * unlinked[0], links);
    }
    return total;
  };
  const total = walk(0, 0, 1, []);
  return { logLikelihood: Math.log(total), posteriors: through.map((weight) => weight / total) };
}

test('the linear-time HMM equals the sum over all paths', () => {
  const probabilities = fc.array(fc.double({ min: 0.001, max: 1, noNaN: true }), { minLength: 32, maxLength: 32 });
  const property = fc.property(
    fc.integer({ min: 1, max: 8 }),
    fc.integer({ min: 1, max: 3 }),
    probabilities,
    (states, steps, values) => {
      const [cells, unlinked, out] = [
        Float64Array.from(values),
        Float64Array.from(values.slice(-3)),
        new Float64Array(32),
      ];
      const expected = enumerate(cells, unlinked, states, steps);
      expect(new Hmm().posteriors(cells, unlinked, states, steps, DEFAULT_JUMPS, out)).toBeCloseTo(
        expected.logLikelihood,
        8,
      );
      expected.posteriors.forEach((posterior, cell) => expect(out[cell]).toBeCloseTo(posterior, 8));
    },
  );
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test('refined grows the intersection by neighbours and by links of two free words', () => {
  const directions = { ofSource: [0, 2, 4, 0], ofTarget: [0, 1, 1, -1, -1] };
  expect(formatLinks(intersection(directions))).toBe('0-0 1-2');
  expect(formatLinks(union(directions))).toBe('0-0 1-1 1-2 2-4 3-0');
  expect(formatLinks(refined(directions))).toBe('0-0 1-1 1-2 2-4');
});

test('a contiguous span has no link that leaves it', () => {
  const pairs = (text) => text.split(' ').map((link) => link.split('-').map(Number));
  expect(longestContiguousSpan(pairs('0-1 1-0 2-2 7-9'), [8, 10])).toBe(3);
  expect(longestContiguousSpan(pairs('0-0 1-2 7-1'), [8, 10])).toBe(1);
});

test.each([
  ['presidente', 'president', true],
  ['kontrolle', 'control', true],
  ['вашингтон', 'washington', true],
  ['البرلمان', 'parliament', true],
  ['ventana', 'window', false],
  ['москва', 'minister', false],
])('%s is spelled like %s: %s', (a, b, isAlike) => expect(likeness(spellingOf(a), spellingOf(b)) > 0.25).toBe(isAlike));
