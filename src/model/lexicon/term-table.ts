import { type Spelling, spellingOf } from '../../text/spelling.js';
import type { TokenKind } from '../../text/tokenize.js';
import { withRoom } from '../arrays/numeric.js';

/** All that a model says about one word. */
export interface TermFacts {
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
  isStopWord: boolean;
  /** A key that a rare word shares with its transliterations, or 0. */
  sound: number;
  /** The letters that it has, and the number of its first sound, or -1 if its spelling proves nothing. */
  letterBits: number;
  firstSound: number;
}

const KINDS: TokenKind[] = ['word', 'number', 'symbol'];
/** A row's fields. `TRAITS` holds the kind, the two flags, the first sound and the number of translations. */
const FORM = 0;
const TRAITS = 1;
const STEM = 2;
const FREQUENCY = 3;
const FAMILIARITY = 4;
const RELIABILITY = 5;
const SOUND = 6;
const LETTERS = 7;
const MARK = 8;
const HEAD = 9;
const FETCHED_AHEAD = 15;

/**
 * Words as rows of one flat array. A word is then one or two cache lines, where an object with its arrays and boxed
 * numbers is eight, and the collector has nothing to trace.
 */
export class TermTable {
  ints = new Int32Array(1 << 12);
  floats = new Float32Array(this.ints.buffer);
  readonly forms: string[] = [];
  /** Beside `forms`, and made on demand. */
  private readonly spellings: (Spelling | undefined)[] = [];
  private used = 0;
  /** Kept only so that the compiler cannot leave `fetch` out. */
  fetched = 0;

  add(facts: TermFacts): number {
    const { translations, probabilities } = facts;
    const row = this.open(facts.form, translations.length);
    const { ints, floats } = this;
    const flags = KINDS.indexOf(facts.kind) | (Number(facts.standsForItself) << 2) | (Number(facts.isStopWord) << 3);
    ints[row + TRAITS] = flags | ((facts.firstSound + 1) << 8) | (translations.length << 16);
    ints[row + STEM] = facts.stem;
    floats[row + FREQUENCY] = facts.frequency;
    floats[row + FAMILIARITY] = facts.familiarity;
    floats[row + RELIABILITY] = facts.reliability;
    ints[row + SOUND] = facts.sound;
    ints[row + LETTERS] = facts.letterBits;
    for (let k = 0; k < translations.length; k++) {
      ints[row + HEAD + 2 * k] = translations[k];
      floats[row + HEAD + 2 * k + 1] = probabilities[k];
    }
    return row;
  }

  /** Adds a row of another table, which starts at `at` in `from`. */
  addCopy(form: string, from: Int32Array, at: number): number {
    const row = this.open(form, from[at + TRAITS] >> 16);
    const { ints, used } = this;
    for (let field = TRAITS; row + field < used; field++) ints[row + field] = from[at + field];
    return row;
  }

  private open(form: string, translations: number): number {
    const row = this.used;
    this.used += HEAD + 2 * translations;
    const room = this.used + FETCHED_AHEAD;
    if (room > this.ints.length) this.floats = new Float32Array((this.ints = withRoom(this.ints, room)).buffer);
    this.ints[row + FORM] = this.forms.push(form) - 1;
    this.spellings.push(undefined);
    return row;
  }

  /** Brings rows into the processor's cache all at once, which is several times as fast as one by one. */
  fetch(rows: readonly number[]): void {
    const { ints } = this;
    let fetched = 0;
    for (let n = 0; n < rows.length; n++) fetched |= ints[rows[n]] | ints[rows[n] + FETCHED_AHEAD];
    this.fetched = fetched;
  }

  form(row: number): string {
    return this.forms[this.ints[row + FORM]];
  }

  kind(row: number): TokenKind {
    return KINDS[this.ints[row + TRAITS] & 3];
  }

  standsForItself(row: number): boolean {
    return (this.ints[row + TRAITS] & 4) !== 0;
  }

  isStopWord(row: number): boolean {
    return (this.ints[row + TRAITS] & 8) !== 0;
  }

  firstSound(row: number): number {
    return ((this.ints[row + TRAITS] >> 8) & 255) - 1;
  }

  stem(row: number): number {
    return this.ints[row + STEM];
  }

  frequency(row: number): number {
    return this.floats[row + FREQUENCY];
  }

  familiarity(row: number): number {
    return this.floats[row + FAMILIARITY];
  }

  reliability(row: number): number {
    return this.floats[row + RELIABILITY];
  }

  sound(row: number): number {
    return this.ints[row + SOUND];
  }

  letterBits(row: number): number {
    return this.ints[row + LETTERS];
  }

  /** A translation's stem is at an even step from here in `ints`, and its probability just after, in `floats`. */
  translationsStart(row: number): number {
    return row + HEAD;
  }

  translationsEnd(row: number): number {
    return row + HEAD + 2 * (this.ints[row + TRAITS] >> 16);
  }

  spelling(row: number): Spelling {
    return (this.spellings[this.ints[row + FORM]] ??= spellingOf(this.form(row)));
  }

  /** The row's place among `rows`, to which it is added if it is new. */
  placeAmong(rows: number[], row: number): number {
    const place = this.ints[row + MARK];
    return place < rows.length && rows[place] === row ? place : (this.ints[row + MARK] = rows.push(row) - 1);
  }
}

/** One row, for code that is not hot. See `TermFacts`. */
export class Term {
  constructor(
    private readonly table: TermTable,
    private readonly row: number,
  ) {}

  get form(): string {
    return this.table.form(this.row);
  }

  get kind(): TokenKind {
    return this.table.kind(this.row);
  }

  get stem(): number {
    return this.table.stem(this.row);
  }

  get frequency(): number {
    return this.table.frequency(this.row);
  }

  get familiarity(): number {
    return this.table.familiarity(this.row);
  }

  get reliability(): number {
    return this.table.reliability(this.row);
  }

  get standsForItself(): boolean {
    return this.table.standsForItself(this.row);
  }

  get translations(): number[] {
    return this.column(this.table.ints, 0);
  }

  get probabilities(): number[] {
    return this.column(this.table.floats, 1);
  }

  private column(values: Int32Array | Float32Array, offset: number): number[] {
    const { table, row } = this;
    const column: number[] = [];
    for (let at = table.translationsStart(row); at < table.translationsEnd(row); at += 2)
      column.push(values[at + offset]);
    return column;
  }
}
