import { hashTwice } from '../../text/hash.js';
import { withRoom } from '../arrays/numeric.js';

/** The table grows from the one size to the other, so that a short input touches little memory. */
const [FIRST_SLOTS, MOST_SLOTS] = [1 << 12, 1 << 18];
const GROWTH = 8;
const STRIDE = 3;
/** Past this many spellings the cache starts again, so that it cannot grow for ever. */
const CAPACITY = 220_000;

/** Whole numbers by a stretch of text, found by two 32-bit hashes, so that a hit makes no string and follows no pointer. */
export class TextCache {
  private slots = new Int32Array(STRIDE * FIRST_SLOTS);
  private mask = FIRST_SLOTS - 1;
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
    const { slots, mask } = this;
    const hashes = (this.hashes = withRoom(this.hashes, 2 * tokens.length));
    for (let n = 0; n < tokens.length; n++) hashTwice(text, starts[tokens[n]], ends[tokens[n]], hashes, 2 * n);
    let fetched = 0;
    for (let n = 0; n < tokens.length; n++) fetched |= slots[STRIDE * ((hashes[2 * n + 1] >>> 14) & mask) + 1];
    this.fetched = fetched;
    for (let n = 0; n < tokens.length; n++)
      tokens[n] = this.find(hashes[2 * n], hashes[2 * n + 1], text, starts[tokens[n]], ends[tokens[n]]);
  }

  private find(first: number, second: number, text: string, start: number, end: number): number {
    const { slots, mask } = this;
    let slot = (second >>> 14) & mask;
    for (let at = STRIDE * slot; slots[at + 2] !== 0; at = STRIDE * (slot = (slot + 1) & mask)) {
      if (slots[at] === first && slots[at + 1] === second) return slots[at + 2] - 1;
    }
    // V8 keeps a whole document alive for the sake of one long slice of it, unless the slice is copied.
    const written = text.slice(start, end);
    return this.put(first, second, this.create(written.length > 12 ? [...written].join('') : written));
  }

  private put(first: number, second: number, value: number): number {
    if (this.size >= CAPACITY) this.clear();
    if (2 * this.size++ > this.mask && this.mask < MOST_SLOTS - 1) this.grow();
    this.place(first, second, value + 1);
    return value;
  }

  private grow(): void {
    const old = this.slots;
    // Written before it is read, a new page faults once rather than twice.
    this.slots = new Int32Array(GROWTH * old.length).fill(0);
    this.mask = this.slots.length / STRIDE - 1;
    for (let at = 0; at < old.length; at += STRIDE)
      if (old[at + 2] !== 0) this.place(old[at], old[at + 1], old[at + 2]);
  }

  private place(first: number, second: number, held: number): void {
    const { slots, mask } = this;
    let slot = (second >>> 14) & mask;
    while (slots[STRIDE * slot + 2] !== 0) slot = (slot + 1) & mask;
    slots[STRIDE * slot] = first;
    slots[STRIDE * slot + 1] = second;
    slots[STRIDE * slot + 2] = held;
  }
}
