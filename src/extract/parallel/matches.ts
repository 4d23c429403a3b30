import { type Both, both, type Side } from '../../model/model.js';
import type { Glossary, Lesson } from './glossary.js';
import { LONGEST_RUN } from './steps.js';
import { MOST_TOKENS, type Volume } from './volume.js';

/** Even a word whose translations are all known is left out or reworded this often. */
const FREEDOM = 0.2;
/** The lessons of this many sentences on each side of those being weighed are left out too. */
const HELD_OUT = 1;
/** A match with less gain than this for both its words is not kept. */
const LEAST_GAIN = 1;

/**
 * The matching words of the sentences near one place, for one sweep through the text. The glossary is kept from the
 * lessons of that place meanwhile, since a wrong link would otherwise prove itself by the words that it taught.
 */
export class Matches {
  /** For each token, the chance that its translation is none that is known; 0 until its sentence is first matched. */
  readonly doubts: Both<Float32Array>;
  /** Room for `wordEvidence` to add up each token's gains in one link. */
  readonly sums = both(() => new Float64Array(LONGEST_RUN * MOST_TOKENS));
  private readonly cells = new Map<number, Map<number, Float32Array>>();
  private sentence = -1;
  private heldFrom = 0;
  private heldTo = 0;

  constructor(
    readonly volumes: Both<Volume>,
    private readonly glossary: Glossary,
    private readonly lessons: readonly Lesson[],
  ) {
    this.doubts = both((side) => new Float32Array(volumes[side].tokens));
  }

  /** Call with the first source sentence of each link, never going back. */
  moveTo(sentence: number): void {
    if (sentence === this.sentence) return;
    this.sentence = sentence;
    const { lessons, glossary } = this;
    for (const row of this.cells.keys()) if (row < sentence) this.cells.delete(row);
    while (lessons[this.heldTo]?.source.start < sentence + LONGEST_RUN + HELD_OUT)
      glossary.count(lessons[this.heldTo++], -1);
    while (lessons[this.heldFrom]?.source.end <= sentence - HELD_OUT) glossary.count(lessons[this.heldFrom++], 1);
  }

  /** Ends the sweep, and gives the glossary its lessons back. */
  finish(): void {
    this.moveTo(Infinity);
  }

  /** Four numbers a match: its two tokens' places in their sentences, and the gain P(v | w) / share(v) with each as w. */
  between(i: number, j: number): Float32Array {
    let row = this.cells.get(i);
    if (!row) this.cells.set(i, (row = new Map()));
    let cell = row.get(j);
    if (!cell) row.set(j, (cell = this.match(i, j)));
    return cell;
  }

  private match(i: number, j: number): Float32Array {
    const { glossary } = this;
    const { pairs } = glossary;
    const [sources, targets] = [this.stemsOf(0, i), this.stemsOf(1, j)];
    const [sourceRarities, targetRarities] = [this.volumes[0].rarities, this.volumes[1].rarities];
    const found: number[] = [];
    for (let row = 0; row < sources.length; row++) {
      for (let column = 0; column < targets.length; column++) {
        const pair = pairs.find(sources[row], targets[column]);
        if (pair < 0) continue;
        const forward = (1 - FREEDOM) * glossary.probability(0, sources[row], pair) * targetRarities[targets[column]];
        const backward = (1 - FREEDOM) * glossary.probability(1, targets[column], pair) * sourceRarities[sources[row]];
        if (forward > LEAST_GAIN || backward > LEAST_GAIN) found.push(row, column, forward, backward);
      }
    }
    return new Float32Array(found);
  }

  private stemsOf(side: Side, sentence: number): Int32Array {
    const { stems } = this.volumes[side].sentences[sentence];
    const [first, doubts] = [this.volumes[side].tokensBefore[sentence], this.doubts[side]];
    if (doubts[first] > 0) return stems;
    stems.forEach((stem, at) => (doubts[first + at] = 1 - (1 - FREEDOM) * this.glossary.mass(side, stem)));
    return stems;
  }
}
