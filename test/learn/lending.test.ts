import { expect, test } from 'vitest';
import { defaultCleanSettings } from '../../src/clean/settings.js';
import { bootstrap } from '../../src/learn/bootstrap.js';
import { type Lender, lentLexicons } from '../../src/learn/lending.js';
import { Triangulation } from '../../src/learn/triangulation.js';
import { Lexicon } from '../../src/model/lexicon/lexicon.js';
import type { WordCounts } from '../../src/model/lexicon/word-counts.js';
import { Model } from '../../src/model/model.js';
import { defaultPairSettings } from '../../src/pair/settings.js';
import type { Document } from '../../src/records/document.js';
import type { MinedPair } from '../../src/records/pairs.js';
import { stemKey, wordKey } from '../../src/text/stem.js';
import { toyNews } from '../pipeline/teaching-contract.js';
import { languages } from '../support/toy-language.js';

/** Seen four times, each time with this translation. */
const word = (form: string, translation = ''): WordCounts => ({
  ...{ form, occurrences: 4, frequency: 4 },
  ...{ stems: [stemKey(translation)], counts: [4] },
});

function lender(source: string, entries: [string, string][]): Lender {
  const words = [
    entries.map(([own, english]) => word(own, english)),
    entries.map(([own, english]) => word(english, own)),
  ] as const;
  return { model: Model.empty({ source, target: 'en' }).withLayer('taught', words), translations: 100 };
}

function stemsOf(ints: Int32Array, form: string): number[] {
  const lexicon = new Lexicon(ints);
  return lexicon.links(lexicon.find(wordKey(form))).map(([stem]) => stem);
}

const spanish = lender('es', [
  ['gobierno', 'government'],
  ['ministro', 'minister'],
]);

test('two lexicons against English give one between their languages', () => {
  const finnish = lender('fi', [['hallitus', 'government']]);
  const [forth, back] = lentLexicons({ source: 'es', target: 'fi' }, [[], []], [spanish, finnish])!;
  expect(stemsOf(forth, 'gobierno')).toEqual([stemKey('hallitus')]);
  expect(stemsOf(back, 'hallitus')).toEqual([stemKey('gobierno')]);
  expect(stemsOf(forth, 'ministro')).toEqual([]);
});

test('a relative lends the stems that it shares, and a stranger nothing', () => {
  const lentTo = (source: string, forms: string[]) =>
    lentLexicons({ source, target: 'en' }, [forms.map((form) => word(form)), []], [spanish]);
  const [, back] = lentTo('ca', ['ministre', 'ministres', 'govern'])!;
  expect([stemsOf(back, 'minister'), stemsOf(back, 'government')]).toEqual([[stemKey('ministre')], []]);
  expect(lentTo('fi', ['hallitus', 'päätti', 'tänään'])).toBeUndefined();
});

test('a path through a third language raises a pair, which never vouches for itself', () => {
  const side = (name: string) => ({ doc: name, lang: name.slice(0, 2), text: `Sentence ${name}.`, start: 0, end: 1 });
  const triangulation = new Triangulation();
  const scoreOf = (source: string, target: string, score: number): number =>
    triangulation
      .calibration()
      .rescore([{ origin: 'article', score, source: side(source), target: side(target) } as MinedPair])[0].score;
  const path = scoreOf('es-a', 'en-a', 0.99) * scoreOf('fi-a', 'en-a', 0.98);
  expect(triangulation.implied({ source: 'es', target: 'fi' }).pairs).toMatchObject([
    { source: side('es-a'), target: side('fi-a') },
  ]);
  expect(scoreOf('es-a', 'fi-a', 0.1)).toBeCloseTo(path ** 2, 3);
  expect(scoreOf('es-a', 'fi-b', 0.1)).toBeLessThan(0.3);
  expect(scoreOf('es-a', 'en-a', 0.1)).toBeLessThan(0.3);
});

test('self-teaching learns nothing from what the cleaning settings drop', async () => {
  const found: number[] = [];
  for (const maxWords of [250, 3]) {
    await bootstrap(Model.empty(languages), toyNews(20).documents as Document[], {
      ...{ passes: 1, pair: defaultPairSettings, sentenceMethod: 'auto', clean: { ...defaultCleanSettings, maxWords } },
      onPass: (_, translations) => found.push(translations),
    });
  }
  expect(found.map(Math.sign)).toEqual([1, 0]);
});
