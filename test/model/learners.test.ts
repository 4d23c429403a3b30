import { expect, test } from 'vitest';
import { Lattice } from '../../src/model/learners/lattice.js';
import { fitLogistic } from '../../src/model/learners/logistic.js';
import { minimize } from '../../src/model/learners/minimize.js';

test('logistic regression finds the odds in the data, and the prior where there is none', () => {
  const cases = [
    [[1, 0, 0], true, 10],
    [[1, 0, 0], false, 30],
    [[1, 1, 0], true, 80],
    [[1, 1, 0], false, 20],
  ];
  const [bias, weight, unseen] = fitLogistic(
    cases.map(([features, label, weight]) => ({ features, label, weight })),
    [9, -9, 2],
    1e-4,
  );
  expect(bias).toBeCloseTo(Math.log(10 / 30), 1);
  expect(bias + weight).toBeCloseTo(Math.log(80 / 20), 1);
  expect(unseen).toBe(2);
});

test('L-BFGS finds the bottom of a narrow valley', () => {
  const lossAt = ([x, y], gradient) => {
    gradient.set([2 * (x - 3) + 200 * (x - y), -200 * (x - y)]);
    return (x - 3) ** 2 + 100 * (x - y) ** 2;
  };
  for (const value of minimize(lossAt, [0, -5], 30)) expect(value).toBeCloseTo(3, 3);
});

test('a lattice weighs each part by the paths through it', () => {
  const lattice = new Lattice();
  lattice.addArc(0, 1, 0);
  lattice.addArc(0, 2, 1);
  lattice.addArc(1, 2, 0, 2);
  const { uses, logTotal } = lattice.expect(Float64Array.from([2, 5, 3], Math.log));
  expect(logTotal).toBeCloseTo(Math.log(2 * 2 * 3 + 5));
  [(2 * 12) / 17, 5 / 17, 12 / 17].forEach((expected, part) => expect(uses[part]).toBeCloseTo(expected));
});
