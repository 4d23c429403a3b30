import { isAsciiLetter } from '../../text/western.js';
import { type Side, URL } from '../side.js';

const MIN_LETTER_SHARE = 0.4;
/** A URL weighs this much whatever its length, so that one link does not sink a short post. */
const URL_WEIGHT = 10;
/** Characters that spell a whole syllable, and so weigh several letters. */
const SYLLABLES = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Ethiopic}]/gu;
const NOT_LETTERS = /[^\p{L}\p{M}]+|\p{Variation_Selector}/gu;
/** A whole number, an ellipsis or a joined emoji is one symbol. */
const SYMBOLS = /\p{N}+(?:[.,]\p{N}+)*|\.{2,3}|\p{RI}{2}|[\p{P}\p{S}](?:\p{EMod}|\ufe0f|\u200d\p{S})*/gu;

function asciiLettersIn(text: string): number {
  let letters = 0;
  for (let at = 0; at < text.length; at++) if (isAsciiLetter(text.charCodeAt(at))) letters++;
  return letters;
}

export function isMostlySymbols({ text, prose }: Side): boolean {
  // Every symbol is a character at least, so most sentences pass on their ASCII letters alone.
  if (text === prose && asciiLettersIn(prose) > MIN_LETTER_SHARE * prose.length) return false;
  const urls = text === prose ? 0 : (text.match(URL)?.length ?? 0);
  const symbols = (prose.match(SYMBOLS)?.length ?? 0) + URL_WEIGHT * urls;
  const letters = prose.replace(NOT_LETTERS, '');
  const isEnough = (weight: number): boolean => weight > 0 && weight >= MIN_LETTER_SHARE * (weight + symbols);
  return !isEnough(letters.length) && !isEnough(letters.length + 2 * (letters.match(SYLLABLES)?.length ?? 0));
}
