import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { baseLanguage } from '../language-tag.js';
import { scriptsOfLanguage } from '../scripts.js';
import { type NgramData, readNgramData } from './ngram-table.js';

interface Eld {
  detect(text: string): { language: string; getScores(): Record<string, number>; isReliable(ratio?: number): boolean };
}

interface EldModule {
  createEld(): { instance: Eld; loadData(data: NgramData): void };
}

export interface Guess {
  language: string;
  scores: Record<string, number>;
  isReliable: boolean;
  /** It scores nearly as well as real text in that language does on average. */
  isTypical: boolean;
}

const TYPICAL = 0.92;

let loaded: { eld: Eld; known: Set<string> } | undefined;

/** eld takes a moment to load, so that waits until a script leaves doubt. */
function load(): { eld: Eld; known: Set<string> } {
  if (loaded) return loaded;
  const entry = import.meta.resolve('eld/extrasmall');
  const detector = fileURLToPath(new URL('../languageDetector.js', entry));
  const { instance, loadData } = (createRequire(import.meta.url)(detector) as EldModule).createEld();
  const data = readNgramData(new URL('../ngrams/extrasmall.js', entry));
  loadData(data);
  return (loaded = { eld: instance, known: new Set(Object.values(data.languages)) });
}

/** eld's choice among its 60 languages. */
export function ngramGuess(text: string): Guess {
  const result = load().eld.detect(text);
  return {
    language: result.language,
    scores: result.getScores(),
    isReliable: result.isReliable(),
    isTypical: result.isReliable(TYPICAL),
  };
}

/** eld has each of its languages in one script: Serbian in Cyrillic, Kurdish in Arabic. `shares` are the text's scripts. */
export function ngramsKnow(tag: string, shares: Map<string, number>): boolean {
  const lang = baseLanguage(tag);
  const taught = lang === 'ku' ? 'Arab' : scriptsOfLanguage(lang)[0];
  const shareOf = (script: string): number => shares.get(script) ?? 0;
  return load().known.has(lang) && scriptsOfLanguage(tag).every((script) => shareOf(script) <= shareOf(taught));
}
