import anyAscii from 'any-ascii';
import { expect, test } from 'vitest';
import { likeness, spellingOf } from '../../src/text/spelling.js';

test('every Latin letter and apostrophe is spelt as any-ascii spells it', () => {
  const characters = Array.from({ length: 0x2020 }, (_, code) => String.fromCharCode(code));
  const words = characters.filter((one) => /[\p{sc=Latn}’]/u.test(one)).map((one) => `m-${one}w`);
  expect(words.length).toBeGreaterThan(500);
  expect(words.map((word) => spellingOf(word).letters)).toEqual(
    words.map((word) => spellingOf(anyAscii(word)).letters),
  );
  expect(spellingOf('straße').letters).toBe('strase');
});

const alike = (a, b) => likeness(spellingOf(a), spellingOf(b));

test.each([
  ['Tamil', 'சந்திரிகா', 'chandrika', 'colombo'],
  ['Tamil, with a case ending', 'இலண்டனுக்கு', 'london', 'lisbon'],
  ['Sinhala', 'රත්වත්තේ', 'ratwatte', 'rotterdam'],
  ['Hindi', 'नरेंद्र', 'narendra', 'nairobi'],
  ['Hindi, of two syllables', 'मोदी', 'modi', 'madrid'],
  ['Russian, with a case ending', 'вашингтоном', 'washington', 'wellesley'],
  ['Arabic', 'برلين', 'berlin', 'boston'],
])('a name is found in %s', (_, written, name, other) => {
  expect(alike(written, name)).toBeGreaterThan(0.3);
  expect(alike(name, written)).toBe(alike(written, name));
  expect(alike(written, other)).toBeLessThan(0.1);
});
