import { withRoom } from '../model/arrays/numeric.js';
import { keyIn, type Vector } from './vectors.js';

/** A row of the table: a key with log(1 + documents) in sixteenths as its low byte, those documents, and the newest posting. */
const ROW = 3;
const FIRST_ROWS = 1 << 10;
const LONGEST_BLOCK = 64;

const sixteenths = (count: number): number => Math.round(16 * Math.log(1 + count));
const SMALL_LOG_COUNTS = Uint8Array.from({ length: 2048 }, (_, count) => sixteenths(count));
const logCountOf = (count: number): number =>
  count < SMALL_LOG_COUNTS.length ? SMALL_LOG_COUNTS[count] : sixteenths(count);

export interface Holder {
  timeMs: number;
  /** Its place in the index, which sets it; -1 while it has none. */
  slot: number;
}

/**
 * One language's inverted index, at some five bytes a posting. A key's postings stand in blocks of one array, which grow
 * as the key gets commoner, and are read backwards from the newest:
 *
 *     [~0, posting]  …  [~place of the last posting before, posting, posting, 0, 0]
 */
export class Postings<H extends Holder> {
  documents = 0;
  /** The keys of all its documents, added up. */
  length = 0;
  /** By slot, in order of arrival; a document that has left leaves a hole until the next compaction. */
  holders: (H | undefined)[] = [];
  /** Open addressing. A key that no document has any more stays until the next compaction. */
  table = new Int32Array(ROW * FIRST_ROWS);
  /** A posting is the holder's slot, with the key's weight as its low byte. */
  blocks = new Int32Array(1024);
  /** For each slot, its document's time and number of keys, or 0 keys for a hole: all that a query needs of it. */
  facts = new Float64Array(64);
  private used = 1;
  private keys = 0;
  private mask = FIRST_ROWS - 1;

  /** Where the item's key stands in the table; or an empty row, whose counts are 0. */
  rowOf(item: number): number {
    const { table, mask } = this;
    for (let row = keyIn(item) & mask; ; row = (row + 1) & mask) {
      const held = table[ROW * row];
      if (keyIn(held ^ item) === 0 || held === 0) return ROW * row;
    }
  }

  /** Writes each key's log count. */
  logCountsOf(vector: Vector, into: Int32Array | Float64Array): void {
    for (let at = 0; at < vector.length; at++) into[at] = this.table[this.rowOf(vector[at])] & 255;
  }

  add(holder: H, own: Vector): void {
    while (2 * (this.keys + own.length) > this.mask) this.rehash(2 * (this.mask + 1));
    const blocks = (this.blocks = withRoom(this.blocks, this.used + (1 + LONGEST_BLOCK) * own.length));
    const { table } = this;
    const slot = (holder.slot = this.holders.push(holder) - 1);
    this.facts = withRoom(this.facts, 2 * slot + 2);
    this.facts[2 * slot] = holder.timeMs;
    this.facts[2 * slot + 1] = own.length;
    for (let place = 0; place < own.length; place++) {
      const row = this.rowOf(own[place]);
      if (table[row] === 0) this.keys++;
      let last = table[row + 2];
      if (last === 0 || last + 1 === this.used || blocks[last + 1] !== 0) {
        blocks[this.used] = ~last;
        last = this.used;
        this.used += 1 + Math.min(LONGEST_BLOCK, 1 + table[row + 1]);
      }
      blocks[last + 1] = (slot << 8) | (own[place] & 255);
      table[row] = (own[place] & ~255) | logCountOf(++table[row + 1]);
      table[row + 2] = last + 1;
    }
    this.documents++;
    this.length += own.length;
  }

  delete(holder: H, own: Vector): void {
    this.holders[holder.slot] = undefined;
    this.facts[2 * holder.slot + 1] = 0;
    holder.slot = -1;
    for (const item of own) {
      const row = this.rowOf(item);
      this.table[row] = (item & ~255) | logCountOf(--this.table[row + 1]);
    }
    this.documents--;
    this.length -= own.length;
    if (this.holders.length > 1.5 * this.documents + 256) this.compact();
  }

  private rehash(rows: number): void {
    const old = this.table;
    const table = (this.table = new Int32Array(ROW * rows));
    [this.mask, this.keys] = [rows - 1, 0];
    for (let at = 0; at < old.length; at += ROW) {
      if (old[at + 1] === 0) continue;
      const row = this.rowOf(old[at]);
      for (let field = 0; field < ROW; field++) table[row + field] = old[at + field];
      this.keys++;
    }
  }

  private compact(): void {
    this.rehash(this.mask + 1);
    const { table, facts, holders: before, blocks: old } = this;
    const slots = new Int32Array(before.length).fill(-1);
    this.holders = before.filter((holder) => holder !== undefined);
    this.holders.forEach((holder, slot) => {
      facts.copyWithin(2 * slot, 2 * holder!.slot, 2 * holder!.slot + 2);
      holder!.slot = slots[holder!.slot] = slot;
    });
    const blocks = (this.blocks = new Int32Array(old.length));
    let used = 1;
    for (let row = 0; row < table.length; row += ROW) {
      let left = table[row + 1];
      if (left === 0) continue;
      blocks[used] = ~0;
      for (let at = table[row + 2]; left > 0; at--) {
        if (old[at] < 0) at = ~old[at];
        const slot = slots[old[at] >>> 8];
        if (slot >= 0) blocks[used + left--] = (slot << 8) | (old[at] & 255);
      }
      table[row + 2] = used + table[row + 1];
      used += 1 + table[row + 1];
    }
    this.used = used;
  }
}
