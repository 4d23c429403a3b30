import { Random } from '../../src/model/arrays/random.js';
import type { Document } from '../../src/records/document.js';
import type { DocumentPair, TextPair } from '../../src/records/pairs.js';

export const languages = { source: 'es', target: 'en' };
const WORDS = 890;

/** The two languages share no consonant, so nothing matches by spelling. */
function spell(word: number, side: number): string {
  const [consonants, vowels] = [['bdgklm', 'fprstv'][side], 'aeiou'];
  const syllable = (n: number): string => consonants[n % 6] + vowels[Math.floor(n / 6) % 5];
  return word < 6 ? syllable(word) : syllable(word % 30) + syllable(Math.floor(word / 30)) + syllable((7 * word) % 29);
}

/** A word-for-word translation in which every third word or so is one of six short ones. No word but those repeats. */
export function clause(length: number, random: Random): TextPair {
  const words: number[] = [];
  while (words.length < length) {
    const isShort = words.length > 0 && words.length < length - 1 && words.at(-1)! >= 6 && random.chance(0.45);
    const word = isShort ? random.below(6) : 6 + random.below(WORDS);
    if (isShort || !words.includes(word)) words.push(word);
  }
  return [words.map((word) => spell(word, 0)).join(' '), words.map((word) => spell(word, 1)).join(' ')];
}

export function seedPairs(count: number): TextPair[] {
  const random = new Random(7);
  return Array.from({ length: count }, () => {
    const [source, target] = clause(6 + random.below(12), random);
    return [`${source}.`, `${target}.`];
  });
}

export function documentPair(source: string[], target: string[], more: Partial<DocumentPair> = {}): DocumentPair {
  const document = (lang: string, lines: string[]): Document => ({
    id: lang,
    kind: 'article',
    lang,
    text: lines.join('\n'),
    presplit: true,
  });
  return {
    source: document('es', source),
    target: document('en', target),
    score: 1,
    via: 'link',
    signals: {},
    ...more,
  };
}

/** A sentence on each side that holds the piece and is otherwise unrelated to the other. */
export function around(piece: TextPair, random: Random): TextPair {
  const [source, target] = [0, 1].map(
    (side) => `${clause(9, random)[side]} ${piece[side]} ${clause(9, random)[side]}.`,
  );
  return [source, target];
}
