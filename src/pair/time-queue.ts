export interface Timed {
  timeMs: number;
  /** The order of arrival, which breaks ties. */
  sequence: number;
}

/** Items in order of event time, with the undated last. Arrival is nearly in order, so a sorted array does well. */
export class TimeQueue<T extends Timed> {
  private items: T[] = [];
  private head = 0;

  private placeOf(item: Timed): number {
    const keyOf = ({ timeMs }: Timed): number => (Number.isNaN(timeMs) ? Infinity : timeMs);
    const key = keyOf(item);
    let [low, high] = [this.head, this.items.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = this.items[middle];
      if (keyOf(other) < key || (keyOf(other) === key && other.sequence < item.sequence)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  get first(): T | undefined {
    return this.items[this.head];
  }

  get lastDated(): T | undefined {
    const place = this.placeOf({ timeMs: NaN, sequence: -1 });
    return place > this.head ? this.items[place - 1] : undefined;
  }

  add(item: T): void {
    this.items.splice(this.placeOf(item), 0, item);
  }

  delete(item: T): void {
    const place = this.placeOf(item);
    if (this.items[place] !== item) return;
    if (place > this.head) this.items.splice(place, 1);
    else if (++this.head * 16 > this.items.length) [this.items, this.head] = [this.items.slice(this.head), 0];
  }
}
