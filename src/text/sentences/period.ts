import { pattern } from '../pattern.js';
import { isAsciiLetter } from '../western.js';
import { DOTTED_ORDINALS, isAbbreviation, isLowerCasedAbbreviation } from './abbreviations.js';
import type { Habits } from './habits.js';

/** Longer than any abbreviation; looking no further keeps the splitter linear. */
export const LOOK = 16;
const LAST_WORD = pattern`[\p{L}\p{M}\p{Nd}\u200c\u200d]*$`;
const SMALL_NUMBER = pattern`^\p{Nd}{1,3}$`;
const STARTS_WITH_DIGIT = pattern`^\s*\p{Nd}`;
const INITIAL = pattern`^[\p{Lu}\p{Ll}\p{sc=Arab}\p{sc=Hebr}]$`;
/** In Indic scripts one syllable is as often a last word ("है.") as an initial, so it is one only beside another. */
const SYLLABLE = pattern`^\p{Lo}\p{M}*$`;
const SHORT_WORD_AND_STOP = pattern`^ ?(?:\p{Lo}\p{M}*){1,2}\.`;
/** The Dravidian languages end no sentence with one syllable, and begin most names with one. */
const DRAVIDIAN = pattern`^[\p{sc=Taml}\p{sc=Telu}\p{sc=Knda}\p{sc=Mlym}]`;
const SHORT_WORD = pattern`^(?:\p{Lo}\p{M}*){1,3}$`;
const THAI = pattern`^\p{sc=Thai}`;
const LONGEST_THAI_ABBREVIATION = 7;

export function wordBefore(text: string, from: number, stop: number): string {
  const first = Math.max(from, stop - LOOK);
  let start = stop;
  while (start > first && isAsciiLetter(text.charCodeAt(start - 1))) start--;
  return start < stop && text[start - 1] === ' '
    ? text.slice(start, stop)
    : LAST_WORD.exec(text.slice(first, stop))![0];
}

/** Whether a period ends its sentence, rather than an abbreviation, an initial or an ordinal. */
export function periodEnds(habits: Habits, sentenceStart: number, stop: number, next: string): boolean {
  const { text, lang } = habits;
  const word = wordBefore(text, sentenceStart, stop);
  const before = text[stop - word.length - 1] ?? ' ';
  if (SMALL_NUMBER.test(word)) {
    const isListNumber = stop - sentenceStart <= LOOK && text.slice(sentenceStart, stop).trim() === word;
    return !isListNumber && !(DOTTED_ORDINALS.has(lang) && word.length < 3 && /[\s(/]/.test(before));
  }
  if (INITIAL.test(word) && !/['’°/]/.test(before)) return false;
  if (word.charCodeAt(0) > 0x52f) {
    // The Armenian period is a semicolon.
    if ((SHORT_WORD.test(word) || /^\p{sc=Armn}/u.test(word)) && habits.hasOwnStop) return false;
    if (THAI.test(word)) return word.length > LONGEST_THAI_ABBREVIATION && !/^ ?\p{Nd}/u.test(next);
    const isBesideInitial =
      SHORT_WORD_AND_STOP.test(next) || text.slice(Math.max(0, stop - word.length - 2), stop).includes('.');
    if (SYLLABLE.test(word) && (isBesideInitial || DRAVIDIAN.test(word))) return false;
  }
  if (isAbbreviation(word, lang, STARTS_WITH_DIGIT.test(next))) return false;
  return !(habits.isLowerCased && isLowerCasedAbbreviation(word, lang));
}
