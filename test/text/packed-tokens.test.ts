import fc from 'fast-check';
import { expect, test } from 'vitest';
import { takeTokens, tokensHeader } from '../../src/pipeline/run/tokens-header.js';
import { keptTokensOf, tokensOf } from '../../src/text/document-tokens.js';
import { packTokens, unpackTokens } from '../../src/text/packed-tokens.js';
import { tokenize } from '../../src/text/tokenize.js';

function expectRoundTrip(text: string): void {
  const { words, starts, ends, firsts } = unpackTokens(packTokens(text, [{ start: 0, end: text.length }]));
  const written = (token: number) => text.slice(starts[token], ends[token]);
  expect(Array.from(starts, (start, at) => [start, ends[at]])).toEqual(
    tokenize(text).map(({ start, end }) => [start, end]),
  );
  expect(Array.from(words, (word) => written(firsts[word]))).toEqual(Array.from(words, (_, token) => written(token)));
  expect(new Set(firsts.map(written)).size).toBe(firsts.length);
}

test('tokens unpack as they were found, whatever the gaps and lengths', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.constantFrom(' ', ' '.repeat(200), 'a'.repeat(300), 'la ', '北京欢迎你'),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40 }), (pieces) => expectRoundTrip(pieces.join(''))),
    { seed: 1 },
  );
  expectRoundTrip(Array.from({ length: 40_000 }, (_, n) => n).join(' '));
});

test('tokens cross a log beside their document, and are not taken for another text', () => {
  const document = { id: 'a', kind: 'article', lang: 'es', title: 'Hola', text: 'Buenos días. Adiós.' };
  const tokens = tokensOf(document);
  const [same, other, without] = [{ ...document }, { ...document, text: 'Otro.' }, { ...document }];
  takeTokens({ headers: tokensHeader([document, document, without]) }, [same, other, without]);
  expect([same, other, without].map(keptTokensOf)).toEqual([tokens, undefined, undefined]);
});
