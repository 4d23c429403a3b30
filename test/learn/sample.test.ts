import { expect, test } from 'vitest';
import { addToSample, DOCUMENT_CHARACTERS, emptySample, SAMPLE_CHARACTERS, takeTurn } from '../../src/learn/sample.js';
import { article, languages } from '../support/toy-language.js';

/** After how many documents the sample teaches, if each is a thousandth of a full one and a round has 50. */
function turns(hasFlushes: boolean): number[] {
  const size = emptySample();
  const document = article('a', 'es', ['x'.repeat(SAMPLE_CHARACTERS / 1000 - DOCUMENT_CHARACTERS)]);
  return Array.from({ length: 5000 }, (_, n) => n + 1).filter(() => {
    addToSample(size, document, languages);
    return takeTurn(size, hasFlushes, 50);
  });
}

test('a sample teaches after a round, as it triples, and for the last time when it is full', () => {
  expect(turns(false)).toEqual([50, 150, 450, 1000]);
});

test('with a flush after every document, all the teachings read a few samples’ worth', () => {
  expect(turns(true).reduce((sum, documents) => sum + documents)).toBeLessThan(6 * 1000);
});
