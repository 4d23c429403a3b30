import { wordKey } from '../../text/stem.js';
import { KeyPairs } from '../arrays/key-pairs.js';
import type { Model } from '../model.js';

/** Moses's own limit. */
export const LONGEST_PHRASE = 7;
export const EMPTY_PHRASE = 0;
/** The array of a model that holds its phrase pairs, as `KeyPairs`. The method uses no probabilities, so none is kept. */
export const PHRASE_PAIRS = 'phrases.pairs';

/** The key of a phrase with one more word. Model files store these, so it must never change. */
export function extendPhrase(phrase: number, word: number): number {
  const mixed = Math.imul(phrase ^ (phrase >>> 15), 0x2c1b3c6d) + word;
  return Math.imul(mixed ^ (mixed >>> 13), 0x297a2d39) >>> 2 || 1;
}

export function phraseKey(forms: readonly string[]): number {
  return forms.reduce((key, form) => extendPhrase(key, wordKey(form)), EMPTY_PHRASE);
}

export function phraseTableOf({ parts: { arrays } }: Model): KeyPairs | undefined {
  return arrays[PHRASE_PAIRS] && new KeyPairs(arrays[PHRASE_PAIRS] as Int32Array);
}
