import { expect, test } from 'vitest';
import { CorpusBuilder } from '../../src/model/train/corpus.js';

test.each([1.05, 4])('a seed of %f times the limit is sampled evenly, and keeps its dictionary', (times) => {
  const builder = new CorpusBuilder(4000);
  const size = 1000 * times;
  for (let n = 0; n < size; n++) builder.add([`frase ${n}`, `sentence ${n}`]);
  for (let n = 0; n < 40; n++) builder.add([`palabra${n}`.replace(/\d+/, ''), 'word'], true);
  const { texts, isEntry, sides } = builder.finish();
  const numbers = texts.filter((_, at) => !isEntry[at]).map(([source]) => Number(source.split(' ')[1]));
  expect([numbers.length, texts.length, builder.overLimit]).toEqual([990, 1030, size - 990]);
  for (let tenth = 0; tenth < 10; tenth++)
    expect(Math.abs(numbers.filter((n) => Math.floor((10 * n) / size) === tenth).length - 99)).toBeLessThan(4);
  const { forms, words, offsets } = sides[0];
  expect(forms[words[offsets[500] + 1]]).toBe(String(numbers[500]));
});
