const SLOTS = 1 << 18;
const STRIDE = 3;
/** Past this many spellings the cache starts again, so that it cannot grow for ever. */
const CAPACITY = 220_000;

/** Values by a stretch of text, found by two 32-bit hashes, so that a hit makes no string and follows no pointer. */
export class TextCache<T> {
  private readonly slots = new Int32Array(STRIDE * SLOTS);
  private values: T[] = [];

  constructor(private readonly create: (written: string) => T) {}

  get size(): number {
    return this.values.length;
  }

  clear(): void {
    this.slots.fill(0);
    this.values = [];
  }

  get(text: string, start: number, end: number): T {
    let first = 0x811c9dc5 | 0;
    let second = 0;
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at);
      first = Math.imul(first ^ code, 0x01000193);
      second = Math.imul(((second << 5) | (second >>> 27)) + code, 0x9e3779b1);
    }
    const { slots } = this;
    let slot = second >>> 14;
    for (let at = STRIDE * slot; slots[at + 2] !== 0; at = STRIDE * (slot = (slot + 1) & (SLOTS - 1))) {
      if (slots[at] === first && slots[at + 1] === second) return this.values[slots[at + 2] - 1];
    }
    // V8 keeps a whole document alive for the sake of one long slice of it, unless the slice is copied.
    const written = text.slice(start, end);
    return this.put(
      first,
      second,
      this.create(written.length > 12 ? Buffer.from(written, 'utf16le').toString('utf16le') : written),
    );
  }

  private put(first: number, second: number, value: T): T {
    const { slots } = this;
    if (this.size >= CAPACITY) this.clear();
    let slot = second >>> 14;
    while (slots[STRIDE * slot + 2] !== 0) slot = (slot + 1) & (SLOTS - 1);
    slots[STRIDE * slot] = first;
    slots[STRIDE * slot + 1] = second;
    slots[STRIDE * slot + 2] = this.values.push(value);
    return value;
  }
}
