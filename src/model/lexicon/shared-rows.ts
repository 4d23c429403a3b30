import { hashTwice } from '../../text/hash.js';
import type { TermTable } from './term-table.js';

const SLOTS = 1 << 19;
/** Room for some 170,000 words. Even the shortest rows then leave a quarter of the slots empty. */
const LENGTH = 1 + SLOTS + (1 << 22);
const USED = 0;
const KEY = 2;

/**
 * The rows that any thread has worked out for one language's words, so that the others only copy them. A row depends on
 * nothing but the model and the word, so it makes no difference who finds it. Once it is full, it takes no more.
 *
 *     [integers used by entries] [an entry's offset, or 0] × slots [two hashes of the word, its row] × entries
 */
export class SharedRows {
  private readonly ints: Int32Array;
  private readonly hashes = new Int32Array(KEY);

  constructor(readonly bytes = new SharedArrayBuffer(4 * LENGTH)) {
    this.ints = new Int32Array(bytes);
  }

  /** Adds the word's row to the table: a copy if there is one, or else the one that `describe` adds. */
  addTo(table: TermTable, form: string, describe: (form: string) => number): number {
    const { ints, hashes } = this;
    hashTwice(form, 0, form.length, hashes, 0);
    let slot = hashes[1] >>> 13;
    for (let at; (at = Atomics.load(ints, 1 + slot)) !== 0; slot = (slot + 1) & (SLOTS - 1))
      if (ints[at] === hashes[0] && ints[at + 1] === hashes[1]) return table.addCopy(form, ints, at + KEY);
    const row = describe(form);
    this.keep(slot, table, row);
    return row;
  }

  /** An entry is whole before a slot points to it. Two threads may both keep a word, which only wastes room. */
  private keep(slot: number, table: TermTable, row: number): void {
    const { ints, hashes } = this;
    const size = table.translationsEnd(row) - row;
    if (1 + SLOTS + ints[USED] >= ints.length) return;
    const at = 1 + SLOTS + Atomics.add(ints, USED, KEY + size);
    if (at + KEY + size > ints.length) return;
    ints[at] = hashes[0];
    ints[at + 1] = hashes[1];
    for (let n = 0; n < size; n++) ints[at + KEY + n] = table.ints[row + n];
    while (Atomics.compareExchange(ints, 1 + slot, 0, at) !== 0) slot = (slot + 1) & (SLOTS - 1);
  }
}
