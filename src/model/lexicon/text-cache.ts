import { hashTwice } from '../../text/hash.js';
import { withRoom } from '../arrays/numeric.js';

const SLOTS = 1 << 18;
const STRIDE = 3;
/** Past this many spellings the cache starts again, so that it cannot grow for ever. */
const CAPACITY = 220_000;

/** Whole numbers by a stretch of text, found by two 32-bit hashes, so that a hit makes no string and follows no pointer. */
export class TextCache {
  private readonly slots = new Int32Array(STRIDE * SLOTS);
  private hashes = new Int32Array(2);
  size = 0;
  /** Kept only so that the compiler cannot leave the fetching out. */
  fetched = 0;

  constructor(private readonly create: (written: string) => number) {}

  clear(): void {
    this.slots.fill(0);
    this.size = 0;
  }

  get(text: string, start: number, end: number): number {
    hashTwice(text, start, end, this.hashes, 0);
    return this.find(this.hashes[0], this.hashes[1], text, start, end);
  }

  /**
   * Replaces each of `tokens` by the value of its stretch. The slots are all fetched first, in a loop with no branch, so
   * that their cache misses overlap.
   */
  getAll(text: string, starts: Int32Array, ends: Int32Array, tokens: number[]): void {
    const { slots } = this;
    const hashes = (this.hashes = withRoom(this.hashes, 2 * tokens.length));
    for (let n = 0; n < tokens.length; n++) hashTwice(text, starts[tokens[n]], ends[tokens[n]], hashes, 2 * n);
    let fetched = 0;
    for (let n = 0; n < tokens.length; n++) fetched |= slots[STRIDE * (hashes[2 * n + 1] >>> 14) + 1];
    this.fetched = fetched;
    for (let n = 0; n < tokens.length; n++)
      tokens[n] = this.find(hashes[2 * n], hashes[2 * n + 1], text, starts[tokens[n]], ends[tokens[n]]);
  }

  private find(first: number, second: number, text: string, start: number, end: number): number {
    const { slots } = this;
    let slot = second >>> 14;
    for (let at = STRIDE * slot; slots[at + 2] !== 0; at = STRIDE * (slot = (slot + 1) & (SLOTS - 1))) {
      if (slots[at] === first && slots[at + 1] === second) return slots[at + 2] - 1;
    }
    // V8 keeps a whole document alive for the sake of one long slice of it, unless the slice is copied.
    const written = text.slice(start, end);
    return this.put(first, second, this.create(written.length > 12 ? [...written].join('') : written));
  }

  private put(first: number, second: number, value: number): number {
    const { slots } = this;
    if (this.size >= CAPACITY) this.clear();
    let slot = second >>> 14;
    while (slots[STRIDE * slot + 2] !== 0) slot = (slot + 1) & (SLOTS - 1);
    slots[STRIDE * slot] = first;
    slots[STRIDE * slot + 1] = second;
    slots[STRIDE * slot + 2] = value + 1;
    this.size++;
    return value;
  }
}
