import { likeness, mayBeAlike } from '../../text/spelling.js';
import { IntMap } from '../arrays/int-map.js';
import { withRoom } from '../arrays/numeric.js';
import type { TermTable } from '../lexicon/term-table.js';
import type { Model } from '../model.js';
import type { TermRows } from './analyze.js';

/** The pairs of two texts' terms that may translate each other; source term `i` has those from `starts[i]` on. */
export interface TermMatches {
  starts: Int32Array;
  targets: Int32Array;
  /** P(target | source) and P(source | target). */
  forward: Float64Array;
  backward: Float64Array;
  /** What spelling alone says, from 0 to 1. */
  alike: Float64Array;
}

/** A word with a partner this likely needs no help from spelling. */
const SETTLED = 0.5;
/** Each word's spelling is compared with at most this many, so that a huge vocabulary costs linear time. */
const MOST_SPELLED = 2000;
const FIRST_SOUNDS = 26;
/** Most look-ups find nothing, and in a nearly empty table the processor guesses that right. */
const ROOMY = 2000;

/** Terms chained by stem: `last` gives the last with a stem, and `before` the one before each. */
class ByStem {
  readonly last = new IntMap(ROOMY);
  before = new Int32Array(0);

  fill({ table, rows }: TermRows): void {
    this.before = withRoom(this.before, rows.length);
    this.last.clear();
    for (let at = 0; at < rows.length; at++) this.before[at] = this.last.swap(table.stem(rows[at]), at);
  }
}

/** Words that the lexicon knows well and does not link are false friends: German "die", English "die". */
function trustInSpelling(sources: TermTable, a: number, targets: TermTable, b: number): number {
  const trust = 6 / (6 + Math.min(sources.familiarity(a), targets.familiarity(b)));
  return trust >= 0.5 ? trust : Math.max(sources.form(a).length > 4 ? 0.5 : 0.05, trust);
}

function sameStemLikeness(sources: TermTable, a: number, targets: TermTable, b: number): number {
  if (sources.kind(a) !== 'word') return 1;
  const trust = trustInSpelling(sources, a, targets, b);
  if (sources.form(a) === targets.form(b)) return trust;
  return trust * Math.max(0.3, likeness(sources.spelling(a), targets.spelling(b)));
}

/** Keeps its working arrays from one pair of texts to the next. What it returns is a copy. */
class Matcher {
  private readonly byStem = new ByStem();
  /** What the target terms say of the source terms, chained by source term: a target term, then the entry before. */
  private lastEntry = new Int32Array(0);
  private entries = new Int32Array(0);
  private probabilities = new Float64Array(0);
  /** The target terms that spelling may yet match, by their first sound: index, then letter bits, for each. */
  private readonly unsettled = Array.from({ length: FIRST_SOUNDS }, () => new Int32Array(2 * MOST_SPELLED));
  private readonly unsettledSizes = new Int32Array(FIRST_SOUNDS);
  /** The matches so far: the target of each, and its three values side by side. */
  private size = 0;
  private targets = new Int32Array(0);
  private values = new Float64Array(0);
  private placeOf = new Int32Array(0);

  /** `sameScript` says that the two languages share one, so that a quick test on letters can come first. */
  match(source: TermRows, target: TermRows, sameScript: boolean): TermMatches {
    this.gatherBackward(source, target);
    this.byStem.fill(target);
    (this.placeOf = withRoom(this.placeOf, target.rows.length)).fill(-1, 0, target.rows.length);
    this.size = 0;
    const starts = new Int32Array(source.rows.length + 1);
    for (let i = 0; i < source.rows.length; starts[++i] = this.size) this.matchTerm(source, i, target, sameScript);
    const { size, values } = this;
    const all = new Float64Array(3 * size);
    for (let at = 0; at < size; at++) for (let k = 0; k < 3; k++) all[k * size + at] = values[3 * at + k];
    const [forward, backward, alike] = [0, 1, 2].map((k) => all.subarray(k * size, (k + 1) * size));
    return { starts, targets: this.targets.slice(0, size), forward, backward, alike };
  }

  private gatherBackward(source: TermRows, { table, rows }: TermRows): void {
    this.byStem.fill(source);
    const { last, before } = this.byStem;
    const { ints, floats } = table;
    const lastEntry = (this.lastEntry = withRoom(this.lastEntry, source.rows.length)).fill(-1, 0, source.rows.length);
    const sizes = this.unsettledSizes.fill(0);
    for (let j = 0, size = 0; j < rows.length; j++) {
      const entries = (this.entries = withRoom(this.entries, 2 * (size + source.rows.length)));
      const probabilities = (this.probabilities = withRoom(this.probabilities, size + source.rows.length));
      const row = rows[j];
      let best = 0;
      for (let at = table.translationsStart(row), end = table.translationsEnd(row); at < end; at += 2) {
        for (let i = last.get(ints[at]); i >= 0; i = before[i]) {
          entries[2 * size] = j;
          entries[2 * size + 1] = lastEntry[i];
          probabilities[size] = floats[at + 1];
          lastEntry[i] = size++;
          if (floats[at + 1] > best) best = floats[at + 1];
        }
      }
      const sound = best < SETTLED ? table.firstSound(row) : -1;
      if (sound < 0 || sizes[sound] === 2 * MOST_SPELLED) continue;
      this.unsettled[sound][sizes[sound]++] = j;
      this.unsettled[sound][sizes[sound]++] = table.letterBits(row);
    }
  }

  /** Where in `values` the match with target term `j` is, for the source term whose matches begin at `first`. */
  private place(first: number, j: number): number {
    if (this.placeOf[j] >= first) return 3 * this.placeOf[j];
    const at = (this.placeOf[j] = this.size++);
    this.targets[at] = j;
    this.values[3 * at] = this.values[3 * at + 1] = this.values[3 * at + 2] = 0;
    return 3 * at;
  }

  private matchTerm({ table, rows }: TermRows, i: number, target: TermRows, sameScript: boolean): void {
    const first = this.size;
    this.targets = withRoom(this.targets, first + target.rows.length);
    const values = (this.values = withRoom(this.values, 3 * (first + target.rows.length)));
    const { last, before } = this.byStem;
    const { entries, probabilities } = this;
    const { ints, floats } = table;
    const row = rows[i];
    let best = 0;
    for (let at = table.translationsStart(row), end = table.translationsEnd(row); at < end; at += 2) {
      for (let j = last.get(ints[at]); j >= 0; j = before[j]) {
        values[this.place(first, j)] = floats[at + 1];
        if (floats[at + 1] > best) best = floats[at + 1];
      }
    }
    for (let entry = this.lastEntry[i]; entry >= 0; entry = entries[2 * entry + 1])
      values[this.place(first, entries[2 * entry]) + 1] = probabilities[entry];
    const sound = best < SETTLED ? table.firstSound(row) : -1;
    if (sound >= 0) {
      const others = this.unsettled[sound];
      const letters = table.letterBits(row);
      for (let k = 0, size = this.unsettledSizes[sound]; k < size; k += 2) {
        if (sameScript && !mayBeAlike(letters, others[k + 1])) continue;
        const other = target.rows[others[k]];
        const score = likeness(table.spelling(row), target.table.spelling(other));
        if (score > 0)
          values[this.place(first, others[k]) + 2] = score * trustInSpelling(table, row, target.table, other);
      }
    }
    for (let j = last.get(table.stem(row)); j >= 0; j = before[j])
      values[this.place(first, j) + 2] = sameStemLikeness(table, row, target.table, target.rows[j]);
  }
}

export function matchTerms(model: Model, source: TermRows, target: TermRows): TermMatches {
  return model.workspace.of(Matcher).match(source, target, model.sharesScript);
}
