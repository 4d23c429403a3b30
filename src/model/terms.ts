import { hashText } from '../text/hash.js';
import { normalize } from '../text/normalize.js';
import { type Spelling, spellingOf } from '../text/spelling.js';
import { gramKeys, stemKey, wordKey } from '../text/stem.js';
import { kindOf, type TokenKind } from '../text/tokenize.js';
import { IntMap } from './int-map.js';
import { type Lexicon, ROW_HEAD } from './lexicon.js';
import { TextCache } from './text-cache.js';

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
  /** The chance that one of these is in a true translation. */
  reliability: number;
  /** It is unknown, or its own likeliest translation, as a name is. */
  standsForItself: boolean;
  spelling: Spelling;
  /** A key that a rare word shares with its transliterations, or 0. */
  sound: number;
  /** Scratch space for whoever is numbering the distinct terms of a text. */
  mark: number;
}

const MOST_CACHED = 100_000;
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
  private readonly byForm = new TextCache((form) => this.describe(form, kindOf(form)));
  private readonly cache = new TextCache((written) => {
    const form = normalize(written);
    return this.byForm.get(form, 0, form.length);
  });
  private readonly runningWords: number;

  constructor(private readonly lexicons: readonly Lexicon[]) {
    this.runningWords = lexicons.reduce((sum, lexicon) => sum + lexicon.runningWords, 0);
  }

  /** Call between texts: were the cache emptied inside one, a word would count as two, and a replay would differ. */
  makeRoom(): void {
    if (this.cache.size < MOST_CACHED) return;
    this.cache.clear();
    this.byForm.clear();
  }

  /** The term for a token as it is written: all of `text`, or a stretch of it. */
  of(text: string, start = 0, end = text.length): Term {
    return this.cache.get(text, start, end);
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
    const mass = probabilities.slice(0, 3).reduce((sum, probability) => sum + probability, 0);
    const reliability = kind === 'number' ? 0.9 : (Math.min(1, 1.3 * mass) * (familiarity + 1)) / (familiarity + 3);
    const standsForItself = familiarity < 1 || (translations.length > 0 && translations[0] === stem);
    return {
      form,
      kind,
      stem,
      frequency,
      familiarity,
      // Copies have no spare room, and there are many terms.
      translations: translations.slice(),
      probabilities: probabilities.slice(),
      reliability,
      standsForItself,
      spelling,
      sound,
      mark: -1,
    };
  }
}
