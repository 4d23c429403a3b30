import { expect, test } from 'vitest';
import { addToSample, DOCUMENT_CHARACTERS, emptySample, SAMPLE_CHARACTERS, takeTurn } from '../../src/learn/sample.js';
import { article, languages } from '../support/toy-language.js';

/** After how many documents the sample teaches, if each is a thousandth of a full one and a round has 50. */
function turns(hasFlushes: boolean, isSpanish = (n: number) => n % 2 === 0): number[] {
  const size = emptySample();
  const text = 'x'.repeat(SAMPLE_CHARACTERS / 1000 - DOCUMENT_CHARACTERS);
  return Array.from({ length: 5000 }, (_, n) => n + 1).filter((n) => {
    addToSample(size, article('a', isSpanish(n) ? 'es' : 'en', [text]), languages);
    return takeTurn(size, hasFlushes, 50);
  });
}

test('a language that comes after the other has filled the sample still teaches', () => {
  expect(turns(false, (n) => n > 2500 && n % 2 === 0)).toEqual([2502, 2506, 2518, 2554, 2662, 2986, 3000]);
});

test('a sample teaches after a round, as it triples, and for the last time when it is full', () => {
  expect(turns(false)).toEqual([50, 150, 450, 1000]);
});

test('with a flush after every document, all the teachings read a few samples’ worth', () => {
  expect(turns(true).reduce((sum, documents) => sum + documents)).toBeLessThan(6 * 1000);
});
