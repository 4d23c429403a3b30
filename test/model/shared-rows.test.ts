import { expect, test, vi } from 'vitest';
import { SharedRows } from '../../src/model/lexicon/shared-rows.js';
import { Model } from '../../src/model/model.js';
import { ToyLanguage, toyModel } from '../support/toy-language.js';

const factsOf = (terms, word) => {
  const [row, { table }] = [terms.rowOf(word), terms];
  return [table.form(row), ...table.ints.subarray(row + 1, table.translationsEnd(row))];
};

test.each([
  ['none', undefined, (worked) => worked === 0],
  ['only those that found no room', 4 * (2 ** 19 + 400), (worked, all) => worked > 0 && worked < all],
])('a second thread knows each word as the first does, and works out %s', async (_, size, isRight) => {
  const { bytes } = await toyModel();
  const [alone, first, second] = [0, 1, 2].map(() => Model.open(bytes).terms[0]);
  first.shared = new SharedRows(size && new SharedArrayBuffer(size));
  second.shared = new SharedRows(first.shared.bytes);
  const toy = new ToyLanguage(2);
  const words = [...new Set(Array.from({ length: 20 }, () => toy.pair()[0].match(/\p{Ll}+/gu)).flat()), '2031', '%'];
  const expected = words.map((word) => factsOf(alone, word));
  expect(expected.some((facts) => facts.length > 9)).toBe(true);
  expect(words.map((word) => factsOf(first, word))).toEqual(expected);

  const added = vi.spyOn(second.table, 'add');
  expect(words.toReversed().map((word) => factsOf(second, word))).toEqual(expected.toReversed());
  expect(isRight(added.mock.calls.length, words.length)).toBe(true);
});
