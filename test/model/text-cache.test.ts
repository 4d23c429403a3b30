import { expect, test } from 'vitest';
import { TextCache } from '../../src/model/lexicon/text-cache.js';

test('a cache makes each value once, and keeps them all as it grows', () => {
  let made = 0;
  const cache = new TextCache((written) => (made++, Number(written.slice(1))));
  const words = Array.from({ length: 50_000 }, (_, n) => `w${n}`);
  for (let round = 0; round < 2; round++)
    expect(words.filter((word, n) => cache.get(word, 0, word.length) !== n)).toEqual([]);
  expect([made, cache.size]).toEqual([words.length, words.length]);
});

test('a cache may grow in the middle of one text', () => {
  const words = Array.from({ length: 6000 }, (_, n) => String(10_000 + (n % 5000)));
  const starts = Int32Array.from(words, (_, n) => 6 * n);
  const tokens = words.map((_, n) => n);
  const cache = new TextCache(Number);
  cache.getAll(
    words.join(' '),
    starts,
    starts.map((start) => start + 5),
    tokens,
  );
  expect([tokens, cache.size]).toEqual([words.map(Number), 5000]);
});
