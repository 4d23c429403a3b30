import { limits } from '../limits.js';
import type { WarcRecord } from './warc-records.js';

interface Parts {
  /** By their numbers, from 1. */
  segments: Map<number, WarcRecord>;
  count?: number;
}

/** Joins the records that a crawler split, as it does where one file ends and the next begins. */
export class Segments {
  readonly #open = new Map<string, Parts>();
  #heldBytes = 0;

  /** The record itself if it is whole, and for a segment the whole record once no part is missing. */
  join(record: WarcRecord): WarcRecord | undefined {
    const { fields } = record;
    const number = Number(fields.get('warc-segment-number'));
    const id = fields.get(number === 1 ? 'warc-record-id' : 'warc-segment-origin-id');
    if (!(number >= 1) || id === undefined) return record;
    const parts = this.#open.get(id) ?? { segments: new Map<number, WarcRecord>() };
    const isTooMuch = this.#heldBytes + record.block.length > limits.binaryBytes;
    // A copy, since a block is a view of a much larger piece of the file.
    const block = Buffer.from(record.block.subarray(0, isTooMuch ? 2048 : Infinity));
    this.#heldBytes += block.length - (parts.segments.get(number)?.block.length ?? 0);
    parts.segments.set(number, { ...record, block, oversized: record.oversized || isTooMuch });
    if (fields.has('warc-segment-total-length')) parts.count = number;
    this.#open.set(id, parts);
    if (parts.count !== parts.segments.size) return undefined;
    const all = Array.from({ length: parts.count }, (_, at) => parts.segments.get(at + 1));
    if (!all.every((part) => part !== undefined)) return undefined;
    this.#open.delete(id);
    const whole = Buffer.concat(all.map((part) => part.block));
    this.#heldBytes -= whole.length;
    if (fields.has('warc-truncated')) all[0].fields.set('warc-truncated', fields.get('warc-truncated')!);
    return { ...all[0], block: whole, oversized: all.some((part) => part.oversized) };
  }

  /** One segment of each record that still lacks another. */
  get unfinished(): WarcRecord[] {
    return [...this.#open.values()].map(({ segments: [[, record]] }) => record);
  }
}
