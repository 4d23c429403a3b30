import type { Span } from '../../records/document.js';
import { languageDetector } from '../../text/language.js';
import { EVERY_LANGUAGE, isAmong } from '../../text/language-tag.js';
import { wordsOnly } from '../../text/post-text.js';
import { splitSentences } from '../../text/sentences.js';

const { detect, contradicts } = languageDetector;

/** What bilingual accounts put between the two versions: a slash, a bar, a dash, dots, a flag or a new line. */
const divider = /\s(?:\/+|\|+|[-–—•·*~=_]+)\s|\n|\p{Regional_Indicator}{2}|\s?\/\/+\s/gu;
const LEAST_LETTERS = 12;
/** The shorter version's least share of the two. */
const LEAST_SHARE = 0.33;
const MAX_POST_CHARS = 5000;
const MAX_CUTS = 8;

/** A Han character says about as much as three letters. */
const lettersIn = (text: string): number =>
  (text.match(/[\p{L}\p{M}]/gu)?.length ?? 0) + 2 * (text.match(/\p{sc=Han}/gu)?.length ?? 0);

function isAllIn(text: string, lang: string, otherLang: string): boolean {
  return splitSentences(text, lang).every(({ start, end }) => !contradicts(text.slice(start, end), lang, otherLang));
}

/** The two halves of a post that is written in two of the languages, one after the other; or nothing. */
export function bilingualHalves(post: string, languages: string[]): (Span & { lang: string })[] {
  if (post.length > MAX_POST_CHARS || (languages.length < 2 && languages[0] !== EVERY_LANGUAGE)) return [];
  const text = wordsOnly(post);
  const total = lettersIn(text);
  const cuts = [
    ...[...text.matchAll(divider)].map(({ 0: mark, index }) => ({ start: index, end: index + mark.length })),
    ...splitSentences(text, languages[0]).map(({ end }) => ({ start: end, end })),
  ]
    .map((cut) => ({ ...cut, before: lettersIn(text.slice(0, cut.start)) }))
    .filter(({ before }) => Math.min(before, total - before) >= Math.max(LEAST_LETTERS, total * LEAST_SHARE))
    .sort((a, b) => Math.abs(2 * a.before - total) - Math.abs(2 * b.before - total))
    .slice(0, MAX_CUTS);
  for (const cut of cuts) {
    const parts = [text.slice(0, cut.start), text.slice(cut.end)];
    const [first, second] = parts.map((part) => detect(part, languages) ?? '');
    // Where the most even cut finds one language, so would the others.
    if (first === second) break;
    if (![first, second].every((lang) => lang && isAmong(languages, lang))) continue;
    // A short exclamation is easily taken for the other language, so with no divider both halves must be plain.
    const sure = [contradicts(parts[0], second, first), contradicts(parts[1], first, second)].filter(Boolean).length;
    if (sure < (cut.end > cut.start ? 1 : 2) || !isAllIn(parts[0], first, second) || !isAllIn(parts[1], second, first))
      continue;
    return [
      { start: 0, end: cut.start, lang: first },
      { start: cut.end, end: post.length, lang: second },
    ];
  }
  return [];
}
