import fc from 'fast-check';
import { expect, test } from 'vitest';
import { skeleton } from '../../src/clean/fingerprint.js';
import { unitsOf } from '../../src/clean/side.js';
import { normalize } from '../../src/text/normalize.js';
import { numbersIn } from '../../src/text/numbers.js';
import { isWestern } from '../../src/text/western.js';

const WESTERN = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).filter(isWestern);
/** One Cyrillic letter sends the whole text down the general path. */
const FOREIGN = ' ж';

function expectBothPathsAlike(text) {
  // Pure ASCII has a third path, which only lowers the case.
  expect(normalize(`é${text}`) + FOREIGN).toBe(normalize(`é${text}${FOREIGN}`));
  expect([...unitsOf(text), 'ж']).toEqual(unitsOf(text + FOREIGN));
  expect(`${skeleton(`a${text}`)}ж`).toBe(skeleton(`a${text}${FOREIGN}`));
  expect(numbersIn(`${text} `)).toEqual(numbersIn(text + FOREIGN));
}

test('Spanish, French and German text takes the plain path, and other text does not', () => {
  expect(['¿Qué? «Ça»', 'Größe – 5 €…'].map(isWestern)).toEqual([true, true]);
  expect([FOREIGN, 'œ', '½', 'µ', 'e\u0301', '\u00ad'].filter(isWestern)).toEqual([]);
});

test('every Western character gives the same on the plain path as on the general one', () => {
  for (const char of WESTERN) for (const text of [char, `A${char}b`, `1${char}500`]) expectBothPathsAlike(text);
});

test('so does any Western text', () => {
  const text = fc.string({ unit: fc.constantFrom(...WESTERN, ...'0123456789 .,'.repeat(8)), maxLength: 30 });
  fc.assert(fc.property(text, expectBothPathsAlike), { seed: 1, numRuns: 500 });
});
