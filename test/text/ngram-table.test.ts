import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { eld } from 'eld/extrasmall';
import { expect, test } from 'vitest';
import { readNgramData } from '../../src/text/language/ngram-table.js';
import { ngramGuess } from '../../src/text/language/ngrams.js';
import { temporaryFolder } from '../support/logs.js';

const file = new URL('../../node_modules/eld/src/ngrams/extrasmall.js', import.meta.url);

test("eld's table, read as text, holds what its module exports", async () => {
  const { ngramsData: theirs } = await import(file.href);
  const ours = readNgramData(file);
  const ngrams = Object.keys(theirs.ngrams);
  expect(ngrams.length).toBeGreaterThan(10_000);
  expect(ngrams.filter((one) => JSON.stringify(ours.ngrams[one]) !== JSON.stringify(theirs.ngrams[one]))).toEqual([]);
  expect([ours.type, ours.languages]).toEqual([theirs.type, theirs.languages]);
  expect(ours.ngrams[' zzzz']).toBeUndefined();
});

test.each([
  "L'eau d'un puits n'est pas potable",
  'Der Hafen bleibt im Winter geschlossen',
  'Порт закрыт на всю зиму',
  '港口整个冬天都关闭',
  '12345',
])('the guess for "%s" is that of eld as it ships', (text) => {
  const theirs = eld.detect(text);
  expect(ngramGuess(text)).toMatchObject({ language: theirs.language, isReliable: theirs.isReliable() });
  expect(ngramGuess(text).scores).toEqual(theirs.getScores());
});

test('a table that is cut short, or laid out otherwise, is refused by name', () => {
  const text = readFileSync(file, 'utf8');
  for (const damaged of [text.slice(0, 500_000), text.replace('ngrams:{', 'grams:{')]) {
    const path = join(temporaryFolder(), 'table.js');
    writeFileSync(path, damaged);
    expect(() => readNgramData(pathToFileURL(path))).toThrow(/table\.js is damaged/);
  }
});
