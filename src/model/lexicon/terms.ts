import { hashText } from '../../text/hash.js';
import { normalize } from '../../text/normalize.js';
import { spellingOf } from '../../text/spelling.js';
import { gramKeys, stemKey, wordKey } from '../../text/stem.js';
import { kindOf, type TokenKind } from '../../text/tokenize.js';
import { IntMap } from '../arrays/int-map.js';
import { type Lexicon, ROW_HEAD } from './lexicon.js';
import type { SharedRows } from './shared-rows.js';
import { stopWordTest } from './stop-words.js';
import { Term, TermTable } from './term-table.js';
import { TextCache } from './text-cache.js';

const MOST_CACHED = 180_000;
const MOST_TRANSLATIONS = 16;
const LEAST_PROBABILITY = 0.005;
/** The word's own counts outweigh the guess from its stem and n-grams once it has been seen this often. */
const GUESS_WEIGHT = 1.5;
const WELL_KNOWN = 20;
const RARE = 1e-3;
const SOUND_SALT = 3;
/** A word this common is matched by the lexicon or not at all. */
const TOO_COMMON_TO_SPELL = 2e-3;

/** One language's words as a model knows them. Each is worked out once, into a row of `table`. */
export class Terms {
  table = new TermTable();
  /** Set where several threads use one model. */
  shared: SharedRows | undefined;
  private readonly newRow = (form: string): number => this.describe(form, kindOf(form));
  private readonly byForm = new TextCache(
    (form) => this.shared?.addTo(this.table, form, this.newRow) ?? this.newRow(form),
  );
  private readonly cache = new TextCache((written) => {
    const form = normalize(written);
    return this.byForm.get(form, 0, form.length);
  });
  private readonly runningWords: number;
  private readonly isStopWord: ReturnType<typeof stopWordTest>;
  /** The stems that the word being described may translate to, and the share of each. */
  private readonly stems = new IntMap(256);
  private readonly shares: number[] = [];

  constructor(
    private readonly lexicons: readonly Lexicon[],
    stopWords?: readonly string[],
  ) {
    this.runningWords = lexicons.reduce((sum, lexicon) => sum + lexicon.runningWords, 0);
    this.isStopWord = stopWordTest(stopWords);
  }

  /** Call between texts: were the table replaced inside one, a word would count as two, and a replay would differ. */
  makeRoom(): void {
    if (this.cache.size < MOST_CACHED && this.table.forms.length < MOST_CACHED) return;
    this.cache.clear();
    this.byForm.clear();
    this.table = new TermTable();
  }

  /** The row for a token as it is written: all of `text`, or a stretch of it. */
  rowOf(text: string, start = 0, end = text.length): number {
    return this.cache.get(text, start, end);
  }

  /** Replaces each of `tokens`, which index `starts` and `ends`, by its row. */
  rowsOf(text: string, starts: Int32Array, ends: Int32Array, tokens: number[]): void {
    this.cache.getAll(text, starts, ends, tokens);
    this.table.fetch(tokens);
  }

  of(text: string, start?: number, end?: number): Term {
    return new Term(this.table, this.rowOf(text, start, end));
  }

  /** P(word | its stem), with half a sighting added to each. */
  shareOfStem(form: string): number {
    const [word, stem] = [wordKey(form), stemKey(form)].map((key) => this.sightings(key) + 0.5);
    return Math.min(1, word / stem);
  }

  /** In running text. */
  private sightings(key: number): number {
    let sum = 0;
    for (const lexicon of this.lexicons) sum += lexicon.frequency(lexicon.find(key));
    return sum;
  }

  private occurrences(key: number): number {
    let sum = 0;
    for (const lexicon of this.lexicons) sum += lexicon.occurrences(lexicon.find(key));
    return sum;
  }

  /** Gives each stem of the key's rows `weight` times its count: on top of what it has, or if that is more. */
  private collect(key: number, weight: number, adds: boolean): void {
    const { stems, shares } = this;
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
    const count = this.sightings(stem);
    const prior = kind === 'symbol' ? 0.01 : kind === 'number' ? 0.0005 : 0.03 / Math.min(form.length, 8) ** 3;
    return (count + 0.5 + 500 * prior) / (Math.min(this.runningWords, 1e9) + 500 + 1e4 * Number(count === 0));
  }

  private describe(form: string, kind: TokenKind): number {
    const { stems, shares } = this;
    const stem = stemKey(form);
    const word = wordKey(form);
    const seen = this.occurrences(word);
    const stemSeen = this.occurrences(stem);
    const guess = GUESS_WEIGHT / (seen + GUESS_WEIGHT);
    stems.clear();
    this.collect(stem, guess / (stemSeen + 0.5), true);
    const grams = seen < WELL_KNOWN ? gramKeys(form) : [];
    const gramsSeen = grams.map((gram) => this.occurrences(gram));
    for (let n = 0; n < grams.length; n++) this.collect(grams[n], (0.8 * guess) / (gramsSeen[n] + 1), false);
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
    const { sounds = '', letterBits = 0 } = kind === 'word' ? spellingOf(form) : {};
    const sound =
      sounds.length >= 3 && frequency < RARE ? hashText(sounds, SOUND_SALT, 0, Math.min(4, sounds.length)) : 0;
    const mass = (probabilities[0] ?? 0) + (probabilities[1] ?? 0) + (probabilities[2] ?? 0);
    const reliability = kind === 'number' ? 0.9 : (Math.min(1, 1.3 * mass) * (familiarity + 1)) / (familiarity + 3);
    return this.table.add({
      form,
      kind,
      stem,
      frequency,
      familiarity,
      translations,
      probabilities,
      reliability,
      standsForItself: familiarity < 1 || (translations.length > 0 && translations[0] === stem),
      isStopWord: kind === 'word' && this.isStopWord(form),
      sound,
      letterBits,
      firstSound: frequency < TOO_COMMON_TO_SPELL && sounds.length >= 2 ? sounds.charCodeAt(0) - 97 : -1,
    });
  }
}
