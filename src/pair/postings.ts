import { withRoom } from '../model/arrays/numeric.js';
import { BUFFERED, Segment } from './segment.js';
import type { Spill } from './spill.js';
import { keyIn, type Vector } from './vectors.js';

/**
 * A row of the table: a key with log(1 + documents) in sixteenths as its low byte, those documents, its newest posting in
 * the blocks, and the number of its list in the segment.
 */
const ROW = 4;
const FIRST_ROWS = 1 << 10;
const LONGEST_BLOCK = 64;
/** The blocks of a large index are merged when they take this share of the segment's room. */
const UNMERGED = 1 / 12;
/** A slot has 23 bits, and up to a third of the slots are holes. */
export const MOST_DOCUMENTS = 5_000_000;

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
 * One language's inverted index, as a log-structured merge of two levels. A key's older postings are one list of the
 * segment, newest first. Those since the last merge stand in blocks of one array, which grow in length, and are read backwards:
 *
 *     [~0, posting]  …  [~place of the last posting before, posting, posting, 0, 0]
 *
 * A posting is the holder's slot, with the key's weight as its low byte. No search depends on when the merges were.
 */
export class Postings<H extends Holder> {
  documents = 0;
  /** The keys of all its documents, added up. */
  length = 0;
  /** By slot, in order of arrival; a document that has left leaves a hole until the next merge. */
  holders: (H | undefined)[] = [];
  /** Open addressing. A key that no document has any more stays until the table is made again. */
  table = new Int32Array(ROW * FIRST_ROWS);
  /** For each slot, its document's time and number of keys, or 0 keys for a hole: all that a query needs of it. */
  facts = new Float64Array(64);
  private blocks = new Int32Array(1024);
  private used = 1;
  private segment: Segment | undefined;
  private found = new Int32Array(0);
  private keys = 0;
  private mask = FIRST_ROWS - 1;

  constructor(private readonly spill: Spill) {}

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

  /** The newest `count` postings of a row's documents, at the start of an array that is good until the next call. */
  newest(row: number, count: number, ahead = 0): Int32Array {
    const { table, blocks, facts, segment } = this;
    const found = (this.found = withRoom(this.found, count));
    let size = 0;
    for (let at = table[row + 2]; at > 0 && size < count; at = blocks[at - 1] < 0 ? ~blocks[at - 1] : at - 1)
      if (facts[2 * (blocks[at] >>> 8) + 1] !== 0) found[size++] = blocks[at];
    if (size === count) return found;
    // A little more than is wanted, for the holes.
    for (let at = segment!.starts[table[row + 3]]; size < count; at++) {
      const posting = segment!.at(at, ahead + count - size + LONGEST_BLOCK);
      if (facts[2 * (posting >>> 8) + 1] !== 0) found[size++] = posting;
    }
    return found;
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
        let full = 0;
        while (blocks[last - full] > 0) full++;
        blocks[this.used] = ~last;
        last = this.used;
        this.used += 1 + Math.min(LONGEST_BLOCK, 2 * full + 2);
      }
      blocks[last + 1] = (slot << 8) | (own[place] & 255);
      table[row] = (own[place] & ~255) | logCountOf(++table[row + 1]);
      table[row + 2] = last + 1;
    }
    this.documents++;
    this.length += own.length;
    if (this.used > Math.max(this.spill.indexBytes / 4, UNMERGED * this.length)) this.merge();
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
    if (this.holders.length > 1.5 * this.documents + 256) this.merge();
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

  /** Writes all the postings to a new segment, with no holes. */
  private merge(): void {
    this.rehash(this.mask + 1);
    const { table, facts } = this;
    const holders = this.holders.filter((holder) => holder !== undefined);
    const slots = new Int32Array(this.holders.length);
    holders.forEach((holder, slot) => (slots[holder.slot] = slot));
    const merged = new Segment(this.keys + 1, this.length, this.spill);
    // The empty list of the keys that come later.
    merged.append(new Int32Array(0));
    const move = (row: number): void => {
      const list = this.newest(row, table[row + 1], BUFFERED).subarray(0, table[row + 1]);
      for (let at = 0; at < list.length; at++) list[at] = (slots[list[at] >>> 8] << 8) | (list[at] & 255);
      table[row + 2] = 0;
      table[row + 3] = merged.append(list);
    };
    // The old lists are read in their order.
    const rowsByList = new Int32Array(this.segment?.lists ?? 0).fill(-1);
    for (let row = 0; row < table.length; row += ROW) {
      if (table[row + 3] > 0) rowsByList[table[row + 3]] = row;
      else if (table[row + 1] > 0) move(row);
    }
    for (const row of rowsByList) if (row >= 0) move(row);
    merged.flush();
    holders.forEach((holder, slot) => {
      facts.copyWithin(2 * slot, 2 * holder.slot, 2 * holder.slot + 2);
      holder.slot = slot;
    });
    this.blocks.fill(0, 0, this.used);
    [this.holders, this.segment, this.used] = [holders, merged, 1];
  }
}
