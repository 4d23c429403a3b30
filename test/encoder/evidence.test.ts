import { expect, test } from 'vitest';
import { RecentTexts } from '../../src/encoder/recent-texts.js';
import { encoderEvidenceOf, type EncodedText } from '../../src/extract/classifier/encoder-evidence.js';
import { defaultEncoderWeights } from '../../src/extract/classifier/encoder-weights.js';

/** Each digit is a word. Two words have the cosine 1 if they are the same, and else `chance`. */
const textOf = (words: string, chance = 0): EncodedText => ({
  vectors: [...words].map((word) =>
    Float32Array.from({ length: 11 }, (_, at) => Math.sqrt(at === 10 ? chance : at === Number(word) ? 1 - chance : 0)),
  ),
  lengths: [...words].map(() => 1),
});
const evidence = (source: string, target: string, chance = 0) =>
  encoderEvidenceOf(textOf(source, chance), textOf(target, chance), { chance, matched: 1 });

test('the same words in another order leave nothing unmatched', () => {
  expect(evidence('1234', '4213')).toMatchObject({
    mostWeakRun: 0,
    mostOneSided: 0,
    edgeMargin: 0,
    mostMutualShare: 1,
  });
});

test('two added words are a run, on either side, and at an edge they are that too', () => {
  const added = evidence('1234', '123489');
  expect(added).toEqual(evidence('123489', '1234'));
  expect(added).toMatchObject({ mostWeakRun: Math.log1p(0.6 + 0.6), mostOneSided: Math.log1p(2), edgeMargin: 1 });
  expect(evidence('1234', '128934')).toMatchObject({ mostWeakRun: added.mostWeakRun, edgeMargin: 0 });
});

test("an encoder's level of chance makes no difference", () => {
  const plain = evidence('123', '1289');
  for (const [name, value] of Object.entries(evidence('123', '1289', 0.5))) expect(value).toBeCloseTo(plain[name], 5);
});

test('each kind of pair has a weight for every feature, and for nothing else', () => {
  const names = ['bias', 'logit', 'acrossScripts', ...Object.keys(evidence('1', '2'))].sort();
  for (const kind of ['sentence', 'fragment']) expect(Object.keys(defaultEncoderWeights[kind]).sort()).toEqual(names);
});

test('a full cache forgets the text that was used longest ago', () => {
  const recent = new RecentTexts<EncodedText>(4, ({ vectors }) => vectors.length);
  for (const text of ['12', '34', '34']) recent.set(text, textOf(text));
  recent.get('12');
  recent.set('5', textOf('5'));
  expect(['12', '34', '5'].filter((text) => recent.get(text))).toEqual(['12', '5']);
});
