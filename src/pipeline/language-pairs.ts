import { isDeletion } from '../records/deletion.js';
import type { Document } from '../records/document.js';
import type { LanguagePair } from '../records/pairs.js';
import { languageDetector } from '../text/language.js';
import { baseLanguage, EVERY_LANGUAGE, languagePairName } from '../text/language-tag.js';

/** A language turns up with this many documents that are surely in it, or with this much such text. */
export const LEAST_DOCUMENTS = 5;
const LEAST_CHARACTERS = 20_000;
/** The detector is sure of nothing shorter. */
const SURE_CHARACTERS = 120;

/** For each language, its sure documents so far; a long one counts for several. Counting stops at `LEAST_DOCUMENTS`. */
export type Census = Record<string, number>;

/** A misdetected text is short, mixed or no prose at all, so its two halves seldom repeat the mistake. */
function isSurelyIn(lang: string, text: string): boolean {
  if (text.length < SURE_CHARACTERS) return false;
  const middle = text.length >> 1;
  return [text.slice(0, middle), text.slice(middle)].every(
    (half) => languageDetector.detect(half, [EVERY_LANGUAGE]) === baseLanguage(lang),
  );
}

/** Counts a document for its language, if that is the one that the input `labelled` it with, or is plain from its text. */
export function countIn(census: Census, document: Document, labelled?: string): void {
  const { lang, text } = document;
  if (isDeletion(document)) return;
  census[lang] ??= 0;
  if (hasTurnedUp(census, lang)) return;
  if (labelled?.toLowerCase().startsWith(baseLanguage(lang)) || isSurelyIn(lang, text))
    census[lang] += Math.max(1, Math.floor((LEAST_DOCUMENTS * text.length) / LEAST_CHARACTERS));
}

export const hasTurnedUp = (census: Census, lang: string): boolean => census[lang] >= LEAST_DOCUMENTS;

export const isPattern = ({ source, target }: LanguagePair): boolean => [source, target].includes(EVERY_LANGUAGE);

export function isWantedBy(patterns: readonly LanguagePair[], { source, target }: LanguagePair): boolean {
  const fits = (wanted: string, lang: string): boolean => wanted === EVERY_LANGUAGE || wanted === lang;
  return patterns.some((pattern) => fits(pattern.source, source) && fits(pattern.target, target));
}

/** English last, and otherwise by code. It depends on no count or order, so every run and process names a pair alike. */
const rankOf = (lang: string): string => (baseLanguage(lang) === 'en' ? `~${lang}` : lang);

/**
 * The language pairs that `patterns` add to the `named` ones, among the languages that have turned up. Two languages make
 * one pair, which is turned as in `known` if it is there.
 */
export function pairsFound(
  patterns: readonly LanguagePair[],
  census: Census,
  named: readonly LanguagePair[],
  known: readonly LanguagePair[] = [],
): LanguagePair[] {
  const asked = [...patterns, ...named].flatMap(({ source, target }) => [source, target]);
  const languages = Object.keys(census)
    .filter((lang) => hasTurnedUp(census, lang) || asked.includes(lang))
    .sort((a, b) => (rankOf(a) < rankOf(b) ? -1 : 1));
  const [taken, used] = [named, known].map((pairs) => new Set(pairs.map(languagePairName)));
  return languages.flatMap((first, at) =>
    languages.slice(at + 1).flatMap((second) => {
      const ways = [
        { source: first, target: second },
        { source: second, target: first },
      ];
      if (baseLanguage(first) === baseLanguage(second) || ways.some((way) => taken.has(languagePairName(way))))
        return [];
      const wanted = ways.filter((way) => isWantedBy(patterns, way));
      return wanted.find((way) => used.has(languagePairName(way))) ?? wanted.slice(0, 1);
    }),
  );
}
