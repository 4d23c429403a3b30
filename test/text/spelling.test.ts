import anyAscii from 'any-ascii';
import { expect, test } from 'vitest';
import { spellingOf } from '../../src/text/spelling.js';

test('every Latin letter and apostrophe is spelt as any-ascii spells it', () => {
  const characters = Array.from({ length: 0x2020 }, (_, code) => String.fromCharCode(code));
  const words = characters.filter((one) => /[\p{sc=Latn}’]/u.test(one)).map((one) => `m-${one}w`);
  expect(words.length).toBeGreaterThan(500);
  expect(words.map((word) => spellingOf(word).letters)).toEqual(
    words.map((word) => spellingOf(anyAscii(word)).letters),
  );
  expect(spellingOf('straße').letters).toBe('strase');
});
