import { lowerBound } from './search.js';

/** A sorted set of pairs of non-negative keys, such as the hashes of two words or phrases. */
export class KeyPairs {
  readonly firsts: Int32Array;
  readonly seconds: Int32Array;

  /** `packed` holds all the first keys and then all the second. */
  constructor(readonly packed: Int32Array) {
    this.firsts = packed.subarray(0, packed.length / 2);
    this.seconds = packed.subarray(packed.length / 2);
  }

  /** From first and second keys in turn, in any order and with repeats. */
  static from(keys: ArrayLike<number>): KeyPairs {
    // Each pair is one little-endian 64-bit integer, so that the native sort needs no comparator.
    const halves = new Int32Array(keys.length);
    for (let at = 0; at < keys.length; at++) halves[at ^ 1] = keys[at];
    new BigInt64Array(halves.buffer).sort();
    let size = 0;
    for (let at = 0; at < halves.length; at += 2) {
      if (size > 0 && halves[at] === halves[2 * size - 2] && halves[at + 1] === halves[2 * size - 1]) continue;
      halves[2 * size] = halves[at];
      halves[2 * size++ + 1] = halves[at + 1];
    }
    const packed = new Int32Array(2 * size);
    for (let at = 0; at < size; at++) {
      packed[at] = halves[2 * at + 1];
      packed[size + at] = halves[2 * at];
    }
    return new KeyPairs(packed);
  }

  /** Where the pairs with this first key start; they end where those of the next key do. */
  rowStart(first: number): number {
    return lowerBound(this.firsts, first, 0, this.firsts.length);
  }

  /** The place of a second key in a row, or -1. */
  findIn(second: number, start: number, end: number): number {
    const at = lowerBound(this.seconds, second, start, end);
    return at < end && this.seconds[at] === second ? at : -1;
  }

  find(first: number, second: number): number {
    return this.findIn(second, this.rowStart(first), this.rowStart(first + 1));
  }
}
