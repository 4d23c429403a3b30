import { fingerprint } from '../../clean/fingerprint.js';
import { withRoom } from '../../model/arrays/numeric.js';
import { lowerBound } from '../../model/arrays/search.js';

/** Millions of ids at eight bytes each. Add them all before asking. */
export class TextSet {
  private values = new Float64Array(1024);
  private size = 0;
  private isSorted = true;

  add(text: string): void {
    this.values = withRoom(this.values, this.size + 1);
    this.values[this.size++] = fingerprint(text);
    this.isSorted = false;
  }

  has(text: string): boolean {
    if (!this.isSorted) this.values.subarray(0, this.size).sort();
    this.isSorted = true;
    const wanted = fingerprint(text);
    const at = lowerBound(this.values, wanted, 0, this.size);
    return at < this.size && this.values[at] === wanted;
  }
}
