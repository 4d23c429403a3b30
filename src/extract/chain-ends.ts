import { withRoom } from '../model/arrays/numeric.js';

/** Bits before the first target token, so that a look to its left needs no bounds. */
const MARGIN = 32;

/**
 * For local alignment in the manner of Smith and Waterman: the target tokens at which a chain of matches has lately ended.
 * A match has one or two such neighbours among a dozen, so they are kept as bits, and found without trying each.
 */
export class ChainEnds {
  /** For each target token, the source token at which its chain ends, or -1. */
  sources = new Int32Array(0);
  private recent = new Int32Array(0);
  /** The ends in the order of their source tokens: the source, then the target. */
  private queue = new Int32Array(0);
  private first = 0;
  private size = 0;

  /** Empties it, for a target of this many tokens. */
  open(targets: number): this {
    const words = ((targets + 2 * MARGIN) >> 5) + 1;
    (this.sources = withRoom(this.sources, targets)).fill(-1, 0, targets);
    (this.recent = withRoom(this.recent, words)).fill(0, 0, words);
    this.first = this.size = 0;
    return this;
  }

  add(source: number, target: number): void {
    const queue = (this.queue = withRoom(this.queue, this.size + 2));
    queue[this.size++] = source;
    queue[this.size++] = target;
    this.sources[target] = source;
    this.recent[(target + MARGIN) >> 5] |= 1 << target;
  }

  /** Forgets the chains that end before a source token, which may only rise. */
  forgetBefore(earliest: number): void {
    const { queue, sources, recent, size } = this;
    let { first } = this;
    for (; first < size && queue[first] < earliest; first += 2) {
      const target = queue[first + 1];
      if (sources[target] < earliest) recent[(target + MARGIN) >> 5] &= ~(1 << target);
    }
    if (first === size) this.first = this.size = 0;
    else this.first = first;
  }

  /** The ends on either side of a target token: bit `n` stands for `target - reach + n`. `reach` is under 15. */
  around(target: number, reach: number): number {
    const from = target - reach + MARGIN;
    const bits = (this.recent[from >> 5] >>> from) | ((this.recent[(from >> 5) + 1] << 1) << ~from);
    return bits & ((2 << (2 * reach)) - 1) & ~(1 << reach);
  }
}

/** The place of the lowest bit that is set. */
export const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);
