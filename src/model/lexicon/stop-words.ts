import { NONE } from '../ngram/number-grams.js';
import type { NumberedText } from '../ngram/numbered-text.js';

/** A stop word is at least one token in a thousand, and was met often enough for that to mean something. */
const LEAST_SHARE = 1e-3;
const LEAST_COUNT = 20;
/** In a seed on one narrow subject, that subject's words are common too. */
const MOST_STOP_WORDS = 150;
const LEAST_TOKENS = 5000;
const WORD_IN_A_CHARACTER = /^[\p{sc=Han}\p{sc=Hangul}]/u;

/** The commonest words, commonest first; none from a text too small to tell. */
export function findStopWords({ forms, words }: NumberedText): string[] | undefined {
  if (words.length < LEAST_TOKENS) return undefined;
  const counts = new Int32Array(forms.length);
  for (let at = 0; at < words.length; at++) if (words[at] !== NONE) counts[words[at]]++;
  const least = Math.max(LEAST_COUNT, LEAST_SHARE * words.length);
  return [...forms.keys()]
    .filter((word) => counts[word] >= least && /^\p{L}/u.test(forms[word]))
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, MOST_STOP_WORDS)
    .map((word) => forms[word]);
}

/** Tells one side's stop words. A model with no list takes short words to be the common ones (Zipf). */
export function stopWordTest(listed: readonly string[] | undefined): (form: string) => boolean {
  const stopWords = new Set(listed);
  if (listed) return (form) => stopWords.has(form);
  return (form) => form.length <= (WORD_IN_A_CHARACTER.test(form) ? 1 : 3);
}
