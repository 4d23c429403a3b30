import { describe, expect, test } from 'vitest';
import { Bitext } from '../../src/extract/bitext.js';
import { Unmined } from '../../src/extract/fragments/fragment.js';
import { generationOf } from '../../src/extract/fragments/quirk/generation.js';
import { KeyPairs } from '../../src/model/arrays/key-pairs.js';
import { llrArrays } from '../../src/model/lexicon/llr-lexicon.js';
import { ArpaReader } from '../../src/model/ngram/arpa.js';
import { ngramArrays } from '../../src/model/ngram/ngram-model.js';
import { presets } from '../../src/pipeline/presets.js';
import { wordKey } from '../../src/text/stem.js';
import { EN, ES, mine, pairOf, textsOf, tinyModel } from './support.js';

const [S, T] = [ES, EN].map((words) => words.slice(0, 6).join(' '));
const PAIR = pairOf([`${S} qqq kkk qkq kqk`], [`xxx ccc xcx cxc ${T}`]);

/** Bigram models in which each word has the log probability -3 alone, and `following` after the word before it. */
function withNgrams(model, following) {
  const arrays = [ES, EN].map((words, side) => {
    const unigrams = ['<s>', '</s>', '<unk>', ...words].map((word) => `-3 ${word} 0`);
    const bigrams = words.slice(1).map((word, at) => `${following} ${words[at]} ${word}`);
    const head = ['\\data\\', `ngram 1=${unigrams.length}`, `ngram 2=${bigrams.length}`];
    const reader = new ArpaReader();
    for (const line of [...head, '\\1-grams:', ...unigrams, '\\2-grams:', ...bigrams, '\\end\\']) reader.add(line);
    return ngramArrays(side, reader.finish());
  });
  return model.with({ arrays: { ...arrays[0], ...arrays[1] } });
}

describe('Quirk, Udupa and Menezes (2007)', () => {
  const [A, B] = ['quirk-precise', 'quirk-recall'];
  const filter = presets[B].extract.filter;
  const found = (preset, pair, model = tinyModel()) => textsOf(mine(model, pair, preset, { filter }));

  test('a word by itself has its n-gram probability', () => {
    const unmined = new Unmined(new Bitext(withNgrams(tinyModel(), -1), PAIR));
    const all = { start: 0, end: 10 };
    const logs = generationOf(unmined, [all, all]).monolingual.map((side) =>
      [...side].map((p) => Math.round(Math.log10(p))),
    );
    expect(logs).toEqual([
      [-3, -1, -1, -1, -1, -1, -3, -3, -3, -3],
      [-3, -3, -3, -3, -3, -1, -1, -1, -1, -1],
    ]);
  });

  test.each([A, B])(
    '%s takes a stretch for a translation only if the n-gram model would not have said it anyway',
    (preset) => {
      const whole = pairOf([S], [T]);
      expect(found(preset, whole, withNgrams(tinyModel(), -3))).toEqual([[S, T]]);
      // After the first word, each costs nothing alone, and at least a jump of about 1/2 as a translation.
      expect(found(preset, whole, withNgrams(tinyModel(), 0))).not.toEqual([[S, T]]);
    },
  );

  test('both models find the stretch that two sentences share', () => {
    for (const preset of [A, B]) expect(found(preset, PAIR)).toEqual([[S, T]]);
  });

  test('Model A allows 70% of stop words, and Model B any', () => {
    const withStopWords = (count) => tinyModel({ 'stopWords.0': ES.slice(0, count) });
    expect(found(A, PAIR, withStopWords(4))).toEqual([[S, T]]); // 4 / 6
    expect(found(A, PAIR, withStopWords(5))).toEqual([]); // 5 / 6
    expect(found(B, PAIR, withStopWords(5))).toEqual([[S, T]]);
  });

  test('Model A allows 30% of holes', () => {
    const withHoles = (count) =>
      ES.slice(0, 6)
        .map((word, at) => (at < count ? `${word} qqq` : word))
        .join(' ');
    expect(found(A, pairOf([withHoles(2)], [T]))).toEqual([[withHoles(2), T]]); // 2 / 8
    expect(found(A, pairOf([withHoles(3)], [T]))).toEqual([]); // 3 / 9
  });
});

describe('Munteanu and Marcu (2006)', () => {
  function withLlr(association) {
    const pairs = KeyPairs.from(ES.flatMap((word, n) => [wordKey(word), wordKey(EN[n])]));
    const associations = [0, 1].map(() => new Float32Array(ES.length).fill(association));
    return tinyModel().with({ arrays: llrArrays({ pairs, associations }) });
  }
  const found = (association) => textsOf(mine(withLlr(association), PAIR, 'munteanu-2006'));

  test('the signal is that of the LLR lexicon, smoothed over five words', () => {
    // The word at the inner edge has two strangers in its window: 3 × 0.9 - 2 > 0, but 3 × 0.5 - 2 < 0 < 4 × 0.5 - 1.
    expect(found(0.9)).toEqual([[S, T]]);
    expect(found(0.5)).toEqual([[ES.slice(0, 5).join(' '), EN.slice(1, 6).join(' ')]]);
    expect(found(-0.1)).toEqual([]);
  });
});

test.each([
  ['munteanu-2004', 'sentence', 'classifier'],
  ['munteanu-2006', 'fragment', 'signal'],
  ['quirk-precise', 'fragment', 'conditional'],
  ['quirk-recall', 'fragment', 'joint'],
  ['cettolo-2010', 'fragment', 'phrase'],
  ['smith-2013', 'sentence', 'crf'],
])('%s gives only a %s of the method %s', (preset, kind, method) => {
  const sure = { bias: 3 };
  const model = tinyModel({ 'weights.classifier': sure, 'weights.chain': sure });
  const mined = mine(model, PAIR, preset);
  expect(mined.map((pair) => [pair.kind, pair.method])).toEqual([[kind, method]]);
});
