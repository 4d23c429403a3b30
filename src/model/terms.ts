import { hashText } from '../text/hash.js';
import { normalize } from '../text/normalize.js';
import { type Spelling, spellingOf } from '../text/spelling.js';
import { gramKeys, stemKey, wordKey } from '../text/stem.js';
import { kindOf, type TokenKind } from '../text/tokenize.js';
import { IntMap } from './int-map.js';
import { type Lexicon, ROW_HEAD } from './lexicon.js';

/** All that a model says about one word. It is worked out once a thread, so the hot path sees only numbers. */
export interface Term {
  form: string;
  kind: TokenKind;
  stem: number;
  /** The stem's share of running text. */
  frequency: number;
  /** How often training met the word, or failing that a part of how often it met the stem. */
  familiarity: number;
  /** Stems of the other language, likeliest first, and P(stem | this word) for each. */
  translations: number[];
  probabilities: number[];
  spelling: Spelling;
  /** A key that a rare word shares with its transliterations, or 0. */
  sound: number;
  /** Scratch space for whoever is numbering the distinct terms of a text. */
  mark: number;
}

/** Past this many words the cache starts again, so that it cannot grow for ever. */
const CACHE_SIZE = 150_000;
const MOST_TRANSLATIONS = 16;
const LEAST_PROBABILITY = 0.005;
/** The word's own counts outweigh the guess from its stem and n-grams once it has been seen this often. */
const GUESS_WEIGHT = 1.5;
const WELL_KNOWN = 20;
const RARE = 1e-3;
const SOUND_SALT = 3;
const NO_SPELLING: Spelling = { script: '', letters: '', sounds: '', letterBits: 0 };

const stems = new IntMap(256);
const shares: number[] = [];

export class Terms {
  private cache = new Map<string, Term>();
  private readonly runningWords: number;

  constructor(private readonly lexicons: readonly Lexicon[]) {
    this.runningWords = lexicons.reduce((sum, lexicon) => sum + lexicon.runningWords, 0);
  }

  /** The term for a token as it is written. */
  of(written: string): Term {
    let term = this.cache.get(written);
    if (term !== undefined) return term;
    if (this.cache.size >= CACHE_SIZE) this.cache = new Map();
    // V8 keeps a whole document alive for the sake of one long slice of it, unless the slice is copied.
    const own = written.length > 12 ? Buffer.from(written, 'utf16le').toString('utf16le') : written;
    const form = normalize(own);
    term = this.cache.get(form) ?? this.describe(form, kindOf(own));
    this.cache.set(own, term);
    if (form !== own) this.cache.set(form, term);
    return term;
  }

  private occurrences(key: number): number {
    let sum = 0;
    for (const lexicon of this.lexicons) sum += lexicon.occurrences(lexicon.find(key));
    return sum;
  }

  /** Gives each stem of the key's rows `weight` times its count: on top of what it has, or if that is more. */
  private collect(key: number, weight: number, adds: boolean): void {
    for (const lexicon of this.lexicons) {
      const row = lexicon.find(key);
      if (row === 0) continue;
      const { ints, floats } = lexicon;
      for (let at = row + ROW_HEAD, end = at + 2 * ints[row]; at < end; at += 2) {
        const seen = stems.size;
        const entry = stems.intern(ints[at]);
        const held = entry < seen ? shares[entry] : 0;
        shares[entry] = adds ? held + weight * floats[at + 1] : Math.max(held, weight * floats[at + 1]);
      }
    }
  }

  /** With no text to count in, short words are the common ones (Zipf). */
  private frequencyOf(stem: number, form: string, kind: TokenKind): number {
    let count = 0;
    for (const lexicon of this.lexicons) count += lexicon.frequency(lexicon.find(stem));
    const prior = kind === 'symbol' ? 0.01 : kind === 'number' ? 0.0005 : 0.03 / Math.min(form.length, 8) ** 3;
    return (count + 0.5 + 500 * prior) / (Math.min(this.runningWords, 1e9) + 500 + 1e4 * Number(count === 0));
  }

  private describe(form: string, kind: TokenKind): Term {
    const stem = stemKey(form);
    const word = wordKey(form);
    const seen = this.occurrences(word);
    const stemSeen = this.occurrences(stem);
    const guess = GUESS_WEIGHT / (seen + GUESS_WEIGHT);
    stems.clear();
    this.collect(stem, guess / (stemSeen + 0.5), true);
    if (seen < WELL_KNOWN) {
      for (const gram of gramKeys(form)) this.collect(gram, (0.8 * guess) / (this.occurrences(gram) + 1), false);
    }
    this.collect(word, 1 / (seen + GUESS_WEIGHT), true);
    const translations: number[] = [];
    const probabilities: number[] = [];
    for (let entry = 0; entry < stems.size; entry++) {
      const share = shares[entry];
      let at = translations.length;
      if (share < LEAST_PROBABILITY || (at === MOST_TRANSLATIONS && share <= probabilities[--at])) continue;
      for (; at > 0 && probabilities[at - 1] < share; at--) {
        translations[at] = translations[at - 1];
        probabilities[at] = probabilities[at - 1];
      }
      translations[at] = stems.keyAt(entry);
      probabilities[at] = Math.min(1, share);
    }
    const frequency = this.frequencyOf(stem, form, kind);
    const familiarity = seen + Math.min(1, stemSeen / 5);
    const spelling = kind === 'word' ? spellingOf(form) : NO_SPELLING;
    const { sounds } = spelling;
    const sound =
      sounds.length >= 3 && frequency < RARE ? hashText(sounds, SOUND_SALT, 0, Math.min(4, sounds.length)) : 0;
    return { form, kind, stem, frequency, familiarity, translations, probabilities, spelling, sound, mark: -1 };
  }
}
