import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { scriptShares, scriptsOfLanguage } from './scripts.js';

interface Eld {
  detect(text: string): { language: string; getScores(): Record<string, number>; isReliable(): boolean };
  info(): { Languages: Record<number, string> };
}

export interface LanguageDetector {
  /** The text's language, preferring the expected ones in a close call; `undefined` if it has no letters. */
  detect(text: string, expected: readonly string[]): string | undefined;
  /** Whether text said to be in `lang` is clearly not. Short text and languages that eld lacks get the benefit. */
  contradicts(text: string, lang: string, otherLang: string): boolean;
}

const SAMPLE_LENGTH = 1000;
const NOT_LANGUAGE = /(?:https?:\/\/|www\.|pic\.twitter\.com\/)\S+|[@#][\p{L}\p{N}_]+/gu;
/** An expected language wins when its score is this close to the best. */
const CLOSE = 0.85;
const LEAST_WORDS = 4;

let loaded: { eld: Eld; known: Set<string> } | undefined;

/** eld takes 90 MB and a noticeable time to load, so that waits until a script leaves doubt. */
function ngrams(): { eld: Eld; known: Set<string> } {
  if (loaded) return loaded;
  const { eld } = createRequire(import.meta.url)(fileURLToPath(import.meta.resolve('eld/extrasmall'))) as { eld: Eld };
  return (loaded = { eld, known: new Set(Object.values(eld.info().Languages)) });
}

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

/** Scripts that serve one language in practice. */
const ONLY_LANGUAGE: Record<string, string> = { Sinh: 'si', Khmr: 'km', Mymr: 'my', Tibt: 'bo', Thaa: 'dv' };

function detect(text: string, expected: readonly string[]): string | undefined {
  const sample = sampleOf(text);
  const shares = scriptShares(sample);
  if (shares.size === 0)
    return /\p{L}/u.test(sample) ? expected.find((lang) => scriptsOfLanguage(lang).length === 0) : undefined;
  for (const [script, share] of shares) if (share > 0.5 && script in ONLY_LANGUAGE) return ONLY_LANGUAGE[script];
  const possible = expected.filter((lang) => shareOf(shares, lang) > 0.3);
  const { eld, known } = ngrams();
  const result = eld.detect(sample);
  if (possible.includes(result.language)) return result.language;
  // eld names a relative of any language it lacks, and does so with confidence.
  const lacking = possible.find((lang) => !known.has(lang));
  if (lacking !== undefined) return lacking;
  const scores = result.getScores();
  const [closest] = possible.toSorted((a, b) => (scores[b] ?? 0) - (scores[a] ?? 0));
  const isClose = !result.isReliable() || (scores[closest] ?? 0) >= CLOSE * scores[result.language];
  return (isClose ? closest : undefined) ?? (result.language || undefined);
}

function contradicts(text: string, lang: string, otherLang: string): boolean {
  const sample = sampleOf(text);
  const shares = scriptShares(sample);
  if (shares.size === 0) return false;
  if (shareOf(shares, lang) < 0.1) return true;
  // Names are spelled alike in most languages, so only words in lower case are evidence.
  const words = sample.match(/(?<![\p{L}\p{M}])[\p{Ll}\p{Lo}][\p{L}\p{M}]*/gu) ?? [];
  if (words.length < LEAST_WORDS) return false;
  const { eld, known } = ngrams();
  if (!known.has(lang)) return false;
  const result = eld.detect(words.join(' '));
  if (result.language === lang || !result.isReliable()) return false;
  const scores = result.getScores();
  return (scores[lang] ?? 0) < (result.language === otherLang ? 0.8 : 0.6) * scores[result.language];
}

export const languageDetector: LanguageDetector = { detect, contradicts };
