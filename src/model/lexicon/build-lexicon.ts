import { gramKeys, stemKey, wordKey } from '../../text/stem.js';
import { IntMap } from '../arrays/int-map.js';
import { groupBy } from '../arrays/numeric.js';
import { type Lexicon, ROW_HEAD, TABLE_HEAD } from './lexicon.js';
import type { WordCounts } from './word-counts.js';

interface RowRule {
  keys(form: string): number[];
  /** N-grams count each word once, however common, since they serve to guess at rare words. */
  byType: boolean;
  longest: number;
  leastShare: number;
}

const RULES: RowRule[] = [
  { keys: (form) => [wordKey(form)], byType: false, longest: 16, leastShare: 0.002 },
  { keys: (form) => [stemKey(form)], byType: false, longest: 12, leastShare: 0.01 },
  { keys: gramKeys, byType: true, longest: 5, leastShare: 0.06 },
];

class Rows {
  readonly offsets: IntMap;
  ints = new Int32Array(1024);
  floats = new Float32Array(this.ints.buffer);
  length = 0;

  constructor(expected: number) {
    this.offsets = new IntMap(expected);
  }

  add(key: number, occurrences: number, frequency: number, entries: number[], stems: IntMap, counts: number[]): void {
    if (this.length + ROW_HEAD + 2 * entries.length > this.ints.length) {
      const grown = new Int32Array(2 * this.ints.length);
      grown.set(this.ints);
      [this.ints, this.floats] = [grown, new Float32Array(grown.buffer)];
    }
    this.offsets.set(key, this.length);
    this.ints[this.length++] = entries.length;
    this.floats[this.length++] = occurrences;
    this.floats[this.length++] = frequency;
    for (const entry of entries) {
      this.ints[this.length++] = stems.keyAt(entry);
      this.floats[this.length++] = counts[entry];
    }
  }
}

/** Rows read their words in no order, and a word's object with its two arrays is five misses of the cache. */
interface FlatWords {
  starts: Int32Array;
  /** From each start: the word's occurrences and frequency, then each stem and its count. */
  values: Float64Array;
}

function flatten(words: readonly WordCounts[]): FlatWords {
  const starts = new Int32Array(words.length + 1);
  words.forEach(({ stems }, index) => (starts[index + 1] = starts[index] + 2 + 2 * stems.length));
  const values = new Float64Array(starts[words.length]);
  let at = 0;
  for (const { occurrences, frequency, stems, counts } of words) {
    values[at++] = occurrences;
    values[at++] = frequency;
    for (let i = 0; i < stems.length; i++) {
      values[at++] = stems[i];
      values[at++] = counts[i];
    }
  }
  return { starts, values };
}

/** The largest share that one part has in each of some sums. The parts must come in order. */
class LargestPart {
  readonly most: number[] = [];
  private readonly parts: number[] = [];
  private readonly sums: number[] = [];

  add(at: number, isFirst: boolean, part: number, amount: number): void {
    this.sums[at] = (isFirst || this.parts[at] !== part ? 0 : this.sums[at]) + amount;
    this.most[at] = Math.max(isFirst ? 0 : this.most[at], this.sums[at]);
    this.parts[at] = part;
  }
}

function addRows(rows: Rows, words: readonly WordCounts[], flat: FlatWords, rule: RowRule, partOf?: number[]): void {
  const keys = new IntMap(words.length);
  const keyOf: number[] = [];
  const wordOf: number[] = [];
  words.forEach((word, index) => {
    if (rule.byType && word.stems.length === 0) return;
    for (const key of rule.keys(word.form)) {
      keyOf.push(keys.intern(key));
      wordOf.push(index);
    }
  });
  const { starts, order } = groupBy(keyOf, keys.size);
  const { values } = flat;
  const stems = new IntMap(64);
  const counts: number[] = [];
  const [ofKey, ofLinks] = [new LargestPart(), new LargestPart()];
  for (let key = 0; key < keys.size; key++) {
    let occurrences = 0;
    let frequency = 0;
    stems.clear();
    for (let at = starts[key]; at < starts[key + 1]; at++) {
      const word = wordOf[order[at]];
      const first = flat.starts[word];
      const weight = rule.byType ? Math.min(1, 1.5 / (values[first] + 0.5)) : 1;
      occurrences += weight * values[first];
      frequency += values[first + 1];
      if (partOf) ofKey.add(0, at === starts[key], partOf[word], weight * values[first]);
      for (let link = first + 2; link < flat.starts[word + 1]; link += 2) {
        const seen = stems.size;
        const entry = stems.intern(values[link] | 0);
        counts[entry] = (entry < seen ? counts[entry] : 0) + weight * values[link + 1];
        if (partOf) ofLinks.add(entry, entry === seen, partOf[word], weight * values[link + 1]);
      }
    }
    if (partOf) {
      occurrences -= ofKey.most[0];
      for (let entry = 0; entry < stems.size; entry++) counts[entry] -= ofLinks.most[entry];
    }
    const least = rule.leastShare * (occurrences + 1);
    const entries: number[] = [];
    for (let entry = 0; entry < stems.size; entry++) if (counts[entry] >= least) entries.push(entry);
    if (entries.length > rule.longest) entries.sort((a, b) => counts[b] - counts[a]).length = rule.longest;
    if (entries.length > 0 || !rule.byType) rows.add(keys.keyAt(key), occurrences, frequency, entries, stems, counts);
  }
}

/** Lays out the array that `Lexicon` reads. */
export function buildLexicon(words: readonly WordCounts[], partOf?: number[]): Int32Array {
  const rows = new Rows(RULES.length * words.length + 1);
  const flat = flatten(words);
  for (const rule of RULES) addRows(rows, words, flat, rule, partOf);
  return layOut(
    rows,
    words.reduce((sum, word) => sum + word.frequency, 0),
  );
}

function layOut(rows: Rows, runningWords: number): Int32Array {
  const slots = 1 << (32 - Math.clz32(Math.ceil(rows.offsets.size * 1.4)));
  const rowsAt = TABLE_HEAD + 2 * slots;
  const table = new Int32Array(rowsAt + rows.length);
  table[0] = slots;
  new Float32Array(table.buffer)[1] = runningWords;
  table.set(rows.ints.subarray(0, rows.length), rowsAt);
  for (let i = 0; i < rows.offsets.size; i++) {
    const key = rows.offsets.keyAt(i);
    let slot = key & (slots - 1);
    while (table[TABLE_HEAD + 2 * slot] !== 0) slot = (slot + 1) & (slots - 1);
    table[TABLE_HEAD + 2 * slot] = key;
    table[TABLE_HEAD + 2 * slot + 1] = rowsAt + rows.offsets.get(key);
  }
  return table;
}

const MAPPED = { longest: 8, leastShare: 0.02 };

/** Lexicons, and the stems that each stem in their links stands for. */
export interface Route {
  lexicons: readonly Lexicon[];
  onward(stem: number): [stem: number, share: number][];
}

/**
 * One lexicon, with each link of the routes passed on. A key is then seen only as often as its links went on, and at most
 * `mostSightings` times.
 */
export function mapLexicons(routes: readonly Route[], mostSightings: number): Int32Array {
  const parts = routes.flatMap(({ lexicons, onward }) => {
    const known = new Map<number, ReturnType<Route['onward']>>();
    return lexicons.map((lexicon) => ({ lexicon, onward, known }));
  });
  const keys = new Set(parts.flatMap(({ lexicon }) => [...lexicon.keys()]));
  const [rows, stems, counts] = [new Rows(keys.size + 1), new IntMap(64), [] as number[]];
  for (const key of keys) {
    let [occurrences, linked, passed] = [0, 0, 0];
    stems.clear();
    for (const { lexicon, onward, known } of parts) {
      const row = lexicon.find(key);
      occurrences += lexicon.occurrences(row);
      for (const [stem, count] of lexicon.links(row)) {
        if (!known.has(stem)) known.set(stem, onward(stem));
        linked += count;
        for (const [to, share] of known.get(stem)!) {
          const seen = stems.size;
          const entry = stems.intern(to);
          counts[entry] = (entry < seen ? counts[entry] : 0) + count * share;
          passed += count * share;
        }
      }
    }
    if (passed === 0) continue;
    occurrences *= passed / linked;
    const scale = Math.min(1, mostSightings / occurrences);
    const entries: number[] = [];
    for (let entry = 0; entry < stems.size; entry++) {
      if (counts[entry] >= MAPPED.leastShare * (occurrences + 1)) entries.push(entry);
      counts[entry] *= scale;
    }
    entries.sort((a, b) => counts[b] - counts[a]).splice(MAPPED.longest);
    if (entries.length > 0) rows.add(key, scale * occurrences, 0, entries, stems, counts);
  }
  return layOut(rows, 0);
}

/**
 * A lexicon in which no part of the text vouches for itself. Each count is without the part that gave the most to it, so
 * whichever part is then read, its links rest on no more than the other parts saw: leave-one-out for all at once.
 */
export function buildHeldOutLexicon(parts: readonly (readonly WordCounts[])[]): Int32Array {
  return buildLexicon(
    parts.flat(),
    parts.flatMap((words, part) => words.map(() => part)),
  );
}
