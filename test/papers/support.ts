import { extractPairs } from '../../src/extract/extract.js';
import { Model } from '../../src/model/model.js';
import { withDefaults } from '../../src/pipeline/settings.js';
import { stemKey } from '../../src/text/stem.js';
import { languages } from '../support/toy-language.js';

/** Invented words that share no letter, so that only the model can link them. `ES[n]` translates `EN[n]`. */
export const ES = ['badu', 'dolo', 'gumo', 'lorzo', 'mana', 'nurbo', 'razu', 'zolda'];
export const EN = ['feshi', 'hipe', 'jevy', 'pitty', 'seve', 'twiff', 'vyse', 'wey'];

/** Each word was seen a hundred times, always with its translation, among many others. */
export function tinyModel(data = {}) {
  const words = (own, other) => [
    ...own.map((form, n) => ({ form, occurrences: 100, frequency: 100, stems: [stemKey(other[n])], counts: [100] })),
    { form: '.', occurrences: 5000, frequency: 100_000, stems: [stemKey('.')], counts: [5000] },
  ];
  return Model.empty(languages)
    .withLayer('seed', [words(ES, EN), words(EN, ES)], { characters: 1, tokens: 1 })
    .with({ data });
}

/** A document pair with the given lines for sentences. */
export function pairOf(source, target, more = [{}, {}]) {
  const [es, en] = [source, target].map((lines, side) => {
    const lang = side === 0 ? 'es' : 'en';
    return { id: lang, kind: 'article', lang, text: lines.join('\n'), presplit: true, ...more[side] };
  });
  return { source: es, target: en, score: 1, via: 'link', signals: {} };
}

export const mine = (model, pair, preset, extract) =>
  extractPairs(model, pair, withDefaults({ preset, extract }).extract);
export const textsOf = (mined) => mined.map(({ source, target }) => [source.text, target.text]);
export const sigmoid = (x) => 1 / (1 + Math.exp(-x));
