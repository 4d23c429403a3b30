import { trainModel } from '../../src/learn/train.js';
import { Random } from '../../src/model/arrays/random.js';
import { corpusOf } from '../../src/model/train/corpus.js';

export const languages = { source: 'es', target: 'en' };
const VOCABULARY = 1500;

function spell(id, consonants, vowels) {
  let word = '';
  for (let rest = id * 7 + 3, syllable = 0; syllable < 3; syllable++, rest = Math.floor(rest / 24)) {
    word += consonants[rest % 8] + vowels[Math.floor(rest / 8) % 3];
  }
  return word;
}

/** Two invented languages that translate word for word and share no letter, so that only learning can link them. */
export class ToyLanguage {
  random;

  constructor(seed) {
    this.random = new Random(seed);
  }

  /** A sentence and its translation. Word frequencies fall off as in real text. */
  pair(length = 7 + this.random.below(12)) {
    const ids = Array.from({ length }, () => Math.floor(VOCABULARY ** (this.random.next() ** 0.6)));
    const sentence = (words) => `${words.join(' ').replace(/^./, (first) => first.toUpperCase())}.`;
    return [
      sentence(ids.map((id) => spell(id, 'bdglmnrz', 'aou'))),
      sentence(ids.map((id) => spell(id, 'fhjpstvw', 'eiy'))),
    ];
  }

  pairs(count) {
    return Array.from({ length: count }, () => this.pair());
  }
}

export function toyModel(pairs = 1500, options = {}) {
  return trainModel(languages, corpusOf(new ToyLanguage(1).pairs(pairs)), options);
}

export function article(id, lang, sentences, more = {}) {
  return { id, kind: 'article', lang, text: sentences.join(' '), ...more };
}

export function linked(source, target, more = [{}, {}]) {
  return {
    source: article('s', 'es', source, more[0]),
    target: article('t', 'en', target, more[1]),
    score: 1,
    via: 'link',
    signals: {},
  };
}

/** A journal that keeps what a log would: JSON. */
export function memoryJournal() {
  const entries = new Map();
  return {
    entries,
    put: (key, value) => entries.set(key, JSON.parse(JSON.stringify(value))),
    delete: (key) => entries.delete(key),
  };
}
