import { withRoom } from '../model/arrays/numeric.js';
import type { Spill, SpillFile } from './spill.js';

/** How many postings go to or from a file at once, when it is passed through in order. */
export const BUFFERED = 1 << 16;

/** Lists of postings, end to end, written once and in order. They are in a file if memory has no room for them. */
export class Segment {
  lists = 0;
  /** Where each list starts, and after the last where it ends. */
  readonly starts: Float64Array;
  private readonly file: SpillFile | undefined;
  /** The postings from `from` up to `to`: all of them, or those of the file that were last written or read. */
  private buffer: Int32Array;
  private from = 0;
  private to = 0;

  constructor(mostLists: number, postings: number, spill: Spill) {
    this.starts = new Float64Array(mostLists + 1);
    this.file = 4 * postings > spill.indexBytes ? spill.openFile() : undefined;
    this.buffer = new Int32Array(this.file ? BUFFERED : postings);
  }

  /** Gives the list's number. */
  append(list: Int32Array): number {
    if (this.to - this.from + list.length > this.buffer.length) this.flush();
    (this.buffer = withRoom(this.buffer, list.length)).set(list, this.to - this.from);
    this.starts[this.lists + 1] = this.to += list.length;
    return this.lists++;
  }

  /** Call after the last `append`. */
  flush(): void {
    if (!this.file) return;
    this.file.append([new Uint8Array(this.buffer.buffer, 0, 4 * (this.to - this.from))]);
    this.from = this.to;
  }

  /** The posting at a place. If that has to be read, so are those after it, up to `ahead` in all. */
  at(place: number, ahead: number): number {
    if (place < this.from || place >= this.to) {
      const length = Math.min(ahead, BUFFERED, this.starts[this.lists] - place);
      this.file!.read(4 * place, 4 * length, new Uint8Array(this.buffer.buffer));
      [this.from, this.to] = [place, place + length];
    }
    return this.buffer[place - this.from];
  }
}
