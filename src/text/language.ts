import { baseLanguage, EVERY_LANGUAGE } from './language-tag.js';
import { countMarkers, markerWords } from './language/marker-words.js';
import { ngramGuess, ngramsKnow } from './language/ngrams.js';
import { areTwins, byTellingWords } from './language/twins.js';
import { trigramScores } from './language/trigrams.js';
import { scriptShares, scriptsOfLanguage } from './scripts.js';

/** The share of a text's words that a model knows in a language; nothing where no model knows that language. */
export type Vocabulary = (text: string, lang: string) => number | undefined;

export interface LanguageDetector {
  /**
   * The text's language, preferring the expected ones in a close call; `undefined` if it has no letters. The answer has
   * no script or region: `matchLanguage` adds those.
   */
  detect(text: string, expected: readonly string[], vocabulary?: Vocabulary): string | undefined;
  /** Whether text said to be in `lang` is clearly not. Short text and languages that eld lacks get the benefit. */
  contradicts(text: string, lang: string, otherLang: string): boolean;
}

const SAMPLE_LENGTH = 1000;
const NOT_LANGUAGE = /(?:https?:\/\/|www\.|pic\.twitter\.com\/)\S+|[@#][\p{L}\p{N}_]+/gu;
/** An expected language wins when its score is this close to the best. */
const CLOSE = 0.85;
const LEAST_WORDS = 4;
const LEAST_DOCUMENT_CHARS = 200;
const PLACE_CHARS = 400;
const LEAST_MARKERS = 7;

function sampleOf(text: string): string {
  return text
    .slice(0, 3 * SAMPLE_LENGTH)
    .replace(NOT_LANGUAGE, ' ')
    .slice(0, SAMPLE_LENGTH);
}

function shareOf(shares: Map<string, number>, lang: string): number {
  const scripts = scriptsOfLanguage(lang);
  return scripts.length === 0 ? 1 : scripts.reduce((sum, script) => sum + (shares.get(script) ?? 0), 0);
}

/** CLDR gives a small language its traditional script, where its writers today often use Latin letters. */
const mayBeRomanised = (tag: string, shares: Map<string, number>): boolean =>
  tag.length === 3 && mainScript(shares) === 'Latn' && shareOf(shares, tag) < 0.1;

const mainScript = (shares: Map<string, number>): string => [...shares].sort((a, b) => b[1] - a[1])[0][0];

/** Scripts that serve one language in practice, unless another that uses them is expected. */
const ONLY_LANGUAGE: Record<string, string> = { Sinh: 'si', Khmr: 'km', Mymr: 'my', Tibt: 'bo', Thaa: 'dv' };
/** A model knows this share of the words of its own language, and leads its rivals by this much. */
const KNOWN = 0.5;
const LEAD = 0.15;
/** Trigram scores are 1 for the best language. An expected one is ruled out below this, in text that is long enough. */
const NEAR = 0.86;
const LEAST_TRIGRAM_CHARS = 80;

const best = (langs: readonly string[], scoreOf: (lang: string) => number | undefined): string | undefined =>
  langs.toSorted((a, b) => (scoreOf(b) ?? 0) - (scoreOf(a) ?? 0))[0];

function byVocabulary(sample: string, langs: string[], vocabulary?: Vocabulary): string | undefined {
  const known = langs.map((lang) => [lang, vocabulary?.(sample, lang) ?? 0] as const).sort((a, b) => b[1] - a[1]);
  return known[0]?.[1] >= Math.max(KNOWN, (known[1]?.[1] ?? 0) + LEAD) ? known[0][0] : undefined;
}

/** For when an expected language is one that eld lacks: eld then names a relative, and does so with confidence. */
function amongLacking(sample: string, possible: string[], lacking: string[], vocabulary?: Vocabulary): string {
  const guess = ngramGuess(sample);
  const twins = possible.filter((lang) => lang === guess.language || areTwins(lang, guess.language));
  if (twins.some((lang) => lacking.includes(lang)))
    return (
      byTellingWords(sample, twins) ?? byVocabulary(sample, twins, vocabulary) ?? best(twins, trigramScores(sample).of)!
    );
  const known = byVocabulary(sample, possible, vocabulary);
  if (known && (lacking.includes(known) || known === guess.language)) return known;
  const scores = trigramScores(sample);
  const likeliest = best(lacking, scores.of)!;
  const score = scores.of(likeliest);
  const rival = scores.of(guess.language) ?? 0;
  if (possible.includes(guess.language))
    return (score === undefined ? guess.isReliable || rival === 1 : rival >= score) ? guess.language : likeliest;
  if (sample.length < LEAST_TRIGRAM_CHARS) return likeliest;
  // A language that neither library has could be any text, unless both are sure of another.
  if (score === undefined) return guess.isTypical && rival === 1 ? guess.language : likeliest;
  if (guess.isReliable && rival > score && (rival === 1 || score < NEAR)) return guess.language;
  return score >= NEAR || lacking.some((lang) => scores.of(lang) === undefined) ? likeliest : scores.best;
}

/** Below this, franc has another language well ahead. */
const BEHIND = 0.97;

/** The language that a text is plainly in, whatever was expected. franc is heard only where eld is at a loss. */
function plainLanguage(sample: string): string[] {
  if (sample.length < LEAST_TRIGRAM_CHARS) return [];
  const { language, isReliable, isTypical } = ngramGuess(sample);
  if (isReliable) return isTypical ? [language] : [];
  const scores = trigramScores(sample);
  if ((scores.of(language) ?? 0) >= BEHIND) return [language];
  return scores.best ? [scores.best] : [];
}

function detect(text: string, expected: readonly string[], vocabulary?: Vocabulary): string | undefined {
  const sample = sampleOf(text);
  const tags = expected.flatMap((tag) => (tag === EVERY_LANGUAGE ? plainLanguage(sample) : tag));
  const shares = scriptShares(sample);
  const fitting = (fits: (tag: string) => boolean): string[] => [...new Set(tags.filter(fits).map(baseLanguage))];
  if (shares.size === 0)
    return /\p{L}/u.test(sample) ? fitting((tag) => scriptsOfLanguage(tag).length === 0)[0] : undefined;
  const script = mainScript(shares);
  const possible = fitting((tag) => shareOf(shares, tag) > 0.3);
  const known =
    vocabulary && tags.some((tag) => mayBeRomanised(tag, shares)) && byVocabulary(sample, fitting(Boolean), vocabulary);
  if (known && !possible.includes(known)) return known;
  if (
    script in ONLY_LANGUAGE &&
    !possible.some((lang) => lang !== ONLY_LANGUAGE[script] && scriptsOfLanguage(lang).includes(script))
  )
    return ONLY_LANGUAGE[script];
  const lacking = fitting((tag) => shareOf(shares, tag) > 0.3 && !ngramsKnow(tag, shares));
  if (lacking.length > 0) return amongLacking(sample, possible, lacking, vocabulary);
  const { language, scores, isReliable } = ngramGuess(sample);
  // eld's Malay is Indonesian too, and its Croatian is Serbian and Bosnian.
  if (possible.includes(language)) return byTellingWords(sample, [language]) ?? language;
  const closest = best(possible, (lang) => scores[lang]);
  if (closest === undefined) return language || undefined;
  if (!isReliable) return byVocabulary(sample, possible, vocabulary) ?? closest;
  return (scores[closest] ?? 0) >= CLOSE * scores[language] || areTwins(closest, language) ? closest : language;
}

/** Whether a text has hardly a letter of its language's scripts. Any language may be typed in Latin letters. */
export function isInOtherScript(text: string, tag: string): boolean {
  const shares = scriptShares(text.slice(0, SAMPLE_LENGTH));
  return shares.size > 0 && mainScript(shares) !== 'Latn' && shareOf(shares, tag) < 0.1;
}

function contradicts(text: string, tag: string, otherTag: string): boolean {
  const sample = sampleOf(text);
  const shares = scriptShares(sample);
  if (shares.size === 0) return false;
  if (shareOf(shares, tag) < 0.1) return !mayBeRomanised(tag, shares) || ngramGuess(sample).isTypical;
  // Names are spelled alike in most languages, so only words in lower case are evidence.
  const words = sample.match(/(?<![\p{L}\p{M}])[\p{Ll}\p{Lo}][\p{L}\p{M}]*/gu) ?? [];
  const lang = baseLanguage(tag);
  if (words.length < LEAST_WORDS || !ngramsKnow(tag, shares)) return false;
  const { language, scores, isReliable } = ngramGuess(words.join(' '));
  if (language === lang || !isReliable || areTwins(lang, language)) return false;
  // Relatives score nearly alike, so a narrow lead counts only where the marker words say the same.
  const markers = countMarkers(words);
  const isBackedUp = markerWords.has(lang) && (markers.get(language) ?? 0) > (markers.get(lang) ?? 0);
  const least = isBackedUp ? 0.88 : language === baseLanguage(otherTag) ? 0.8 : 0.6;
  return (scores[lang] ?? 0) < least * scores[language];
}

/** Whether a document's start, middle and end are all plainly in another language than its label says. */
export function isMislabelled(text: string, tag: string): boolean {
  const isInDoubt = (chars: number, least: number): boolean => {
    const markers = countMarkers(text.slice(0, chars).split(' '));
    return Math.max(0, ...markers.values()) >= Math.max(least, 2 * (markers.get(baseLanguage(tag)) ?? 0));
  };
  // The first few words clear nearly every document.
  if (text.length < LEAST_DOCUMENT_CHARS || !isInDoubt(120, 0) || !isInDoubt(SAMPLE_LENGTH, 2)) return false;
  const last = Math.max(0, text.length - PLACE_CHARS);
  return [0, last >> 1, last].every((at) => contradicts(text.slice(at, at + PLACE_CHARS), tag, tag));
}

/**
 * Whether a text's commonest words prove its language, which spares the detector. Relatives share a few such words, so it
 * takes many different ones, and it proves nothing against an expected language that has no list.
 */
export function isPlainlyIn(text: string, tag: string, expected: readonly string[]): boolean {
  if (![tag, ...expected].every((each) => markerWords.has(baseLanguage(each)))) return false;
  const markers = countMarkers([...new Set(text.slice(0, SAMPLE_LENGTH).split(' '))]);
  const own = markers.get(baseLanguage(tag)) ?? 0;
  return own >= LEAST_MARKERS && [...markers.values()].filter((count) => 2 * count > own).length === 1;
}

export const languageDetector: LanguageDetector = { detect, contradicts };
