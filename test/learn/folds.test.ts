import { expect, test } from 'vitest';
import { foldsOf } from '../../src/learn/folds.js';
import { buildHeldOutLexicon } from '../../src/model/lexicon/build-lexicon.js';
import { Model } from '../../src/model/model.js';
import { stemKey } from '../../src/text/stem.js';

const pair = (source, target, score = 0.9) => ({
  score,
  source: { lang: 'es', doc: source },
  target: { lang: 'en', doc: target },
});
const filled = (pairs) => foldsOf(pairs).filter((fold) => fold.length > 0);

test('the reports of one story share a fold, and an unlikely pair joins none', () => {
  const pairs = [pair('a', 'x'), pair('b', 'y'), pair('c', 'x'), pair('c', 'z'), pair('b', 'z', 0.1), pair('x', 'w')];
  expect(filled(pairs)).toEqual([[0, 2, 3], [1, 4], [5]]);
});

test('one long document is cut into several folds, so that it can teach itself', () => {
  const folds = filled(Array(100).fill(pair('a', 'x')));
  expect(folds.map(({ length }) => length)).toEqual([24, 24, 24, 24, 4]);
});

function translationsOf(form, folds) {
  const counts = folds.map((links) =>
    links.map(([word, other, count = 1]) => ({
      form: word,
      occurrences: count,
      frequency: 0,
      stems: [stemKey(other)],
      counts: [count],
    })),
  );
  const lexicons = [buildHeldOutLexicon(counts), buildHeldOutLexicon([])];
  return Model.empty({ source: 'es', target: 'en' }).withLexicons('learnt', lexicons).terms[0].of(form).translations;
}

test('a link that one fold alone has seen is not learnt, however often it saw it', () => {
  expect(translationsOf('puente', [[['puente', 'mayor', 9]], [['río', 'river']]])).toEqual([]);
  expect(translationsOf('puente', [[['puente', 'bridge', 9]], [['puente', 'bridge']]])).toEqual([stemKey('bridge')]);
});

test('two forms of a word, each seen in one fold, teach their stem', () => {
  expect(translationsOf('puente', [[['puente', 'bridge']], [['puentes', 'bridge']]])).toEqual([stemKey('bridge')]);
});
