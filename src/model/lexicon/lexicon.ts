/**
 * One language's side of a lexicon, in one flat array. Words, stems and character n-grams are looked up by their hash,
 * and each has a row of link counts to the other language's stems. Counts add, so a learned lexicon lies over a trained
 * one with no merging.
 *
 *     [slot count, running words] [key, row offset] × slots [length, occurrences, frequency, (stem, count) × length] × rows
 */
export const TABLE_HEAD = 2;
export const ROW_HEAD = 3;

export class Lexicon {
  readonly floats: Float32Array;
  private readonly mask: number;

  constructor(readonly ints: Int32Array) {
    this.floats = new Float32Array(ints.buffer, ints.byteOffset, ints.length);
    this.mask = ints[0] - 1;
  }

  /** The size of the text that frequencies were counted in. */
  get runningWords(): number {
    return this.floats[1];
  }

  /** The offset of the key's row, or 0. */
  find(key: number): number {
    const { ints, mask } = this;
    for (let slot = key & mask; ; slot = (slot + 1) & mask) {
      const held = ints[TABLE_HEAD + 2 * slot];
      if (held === key || held === 0) return ints[TABLE_HEAD + 2 * slot + 1];
    }
  }

  /** Every key that has a row. */
  *keys(): Generator<number> {
    for (let slot = 0; slot <= this.mask; slot++)
      if (this.ints[TABLE_HEAD + 2 * slot] !== 0) yield this.ints[TABLE_HEAD + 2 * slot];
  }

  links(row: number): [stem: number, count: number][] {
    const links: [number, number][] = [];
    for (let at = row + ROW_HEAD, left = row === 0 ? 0 : this.ints[row]; left > 0; left--, at += 2)
      links.push([this.ints[at], this.floats[at + 1]]);
    return links;
  }

  /** How often the row's key had the chance to be linked. */
  occurrences(row: number): number {
    return row === 0 ? 0 : this.floats[row + 1];
  }

  /** How often it stood in running text, which a dictionary is not. */
  frequency(row: number): number {
    return row === 0 ? 0 : this.floats[row + 2];
  }
}
