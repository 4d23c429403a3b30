import { type JumpStep, jumpStepOf, PAD } from '../../../model/align/jumps.js';
import { type Both, both, otherSide, type Side } from '../../../model/model.js';
import type { Generation } from './generation.js';

/** The paper's. */
export const LONGEST_FRAGMENT = 12;
const WIDTH = LONGEST_FRAGMENT + 1;

/**
 * The quantities of Model B (Quirk et al. 2007, 2.2), all divided by the language models' probability of the same words.
 * Every segmentation covers every word, so this changes no ranking; it makes A and B equal to 1, and a bilingual fragment
 * worth E / AB = min(C / A, D / B). (The paper's formula for E says max; its text and the equation before it say min.)
 */
export class JointScores {
  /** `[side][start * WIDTH + length]` is C′ / A or D′ / B: the span given the whole other sentence. */
  private readonly bounds: Both<Float64Array>;
  /** F and G: the most that the rest of each sentence can gain. */
  readonly future: Both<Float64Array>;
  private readonly steps: Both<JumpStep>;
  /** `[side][states]` are the normalisers of the jumps within a fragment of that many words opposite. */
  private readonly norms: Both<Float64Array[]>;
  private readonly rows = both(() => new Map<number, Float64Array>());
  private readonly from: Float64Array;
  private readonly to: Float64Array;
  private readonly mass: Float64Array;

  constructor(readonly generation: Generation) {
    const { lengths, jumps } = generation;
    [this.from, this.to, this.mass] = [0, 1, 2].map(() => new Float64Array(Math.max(...lengths) + 2 * PAD));
    this.steps = both((side) => jumpStepOf(jumps[otherSide(side)]));
    this.norms = both((side) => Array.from({ length: WIDTH }, (_, states) => this.steps[side].normalisers(states)));
    this.bounds = both((side) => this.boundSpans(side));
    this.future = both((side) => {
      const future = new Float64Array(lengths[side] + 1).fill(1);
      for (let start = lengths[side] - 1; start >= 0; start--) {
        future[start] = future[start + 1];
        for (let length = 1; length <= Math.min(LONGEST_FRAGMENT, lengths[side] - start); length++) {
          future[start] = Math.max(future[start], this.bound(side, start, length) * future[start + length]);
        }
      }
      return future;
    });
  }

  /**
   * The paper holds that more states can only add probability. That is so only if they take none from the others, so the
   * bound gives each start and each jump the most that it has in any fragment that could hold it.
   */
  private boundSpans(side: Side): Float64Array {
    const { lengths } = this.generation;
    const bounds = new Float64Array(lengths[side] * WIDTH);
    const states = lengths[otherSide(side)];
    const greatest = Math.max(...this.norms[side].slice(LEAST_FRAGMENT).map((norms) => Math.max(...norms)));
    const norms = new Float64Array(states).fill(greatest);
    for (let start = 0; start < lengths[side]; start++) {
      bounds.set(this.forward(side, start, 0, states, norms, 1 / LEAST_FRAGMENT), start * WIDTH);
    }
    return bounds;
  }

  /** The forward probabilities, by length, of one side's words from `start`, given `states` words opposite from `first`. */
  private forward(
    side: Side,
    start: number,
    first: number,
    states: number,
    norms: Float64Array,
    initial: number,
  ): Float64Array {
    const { lengths, cells, unlinked, monolingual } = this.generation;
    const { from, to, mass } = this;
    const step = this.steps[side];
    const { empty } = step.jumps;
    const result = new Float64Array(WIDTH);
    from.fill(0, PAD + states, 2 * PAD + states);
    mass.fill(initial, 0, states);
    to.fill(initial * (1 - empty), 0, states);
    for (let word = start; word < Math.min(lengths[side], start + LONGEST_FRAGMENT); word++) {
      if (word > start) step.forward(from, to, states);
      const row = word * lengths[otherSide(side)] + first;
      const inverse = 1 / monolingual[side][word];
      const skip = empty * unlinked[side][word];
      let total = 0;
      for (let i = 0; i < states; i++) {
        total += mass[i] = (to[i] * cells[side][row + i] + skip * mass[i]) * inverse;
        from[PAD + i] = mass[i] * norms[i];
      }
      result[word - start + 1] = total;
    }
    return result;
  }

  bound(side: Side, start: number, length: number): number {
    return this.bounds[side][start * WIDTH + length];
  }

  /** C / A or D / B. One forward pass serves every length, and is kept. */
  conditional(side: Side, start: number, length: number, otherStart: number, otherLength: number): number {
    const key = (start * this.generation.lengths[otherSide(side)] + otherStart) * WIDTH + otherLength;
    let row = this.rows[side].get(key);
    if (!row)
      this.rows[side].set(
        key,
        (row = this.forward(side, start, otherStart, otherLength, this.norms[side][otherLength], 1 / otherLength)),
      );
    return row[length];
  }
}

/** Ours, as in Model A. Shorter bilingual fragments would be a word and its translation, and could not be output. */
export const LEAST_FRAGMENT = 3;
