const REMEMBERED = 32;
/** Up to this many wild dates among those remembered move neither reading. */
const WILD = 3;

/**
 * How far a stream's event time has come, judged from its latest documents. It is not monotonic: a clock that could
 * only rise would be ruined for good by a burst of wrong dates, and could not follow an archive that runs backwards.
 */
export class EventClock {
  private sorted: number[] = [];

  /** `recent` is the whole state. */
  constructor(public recent: readonly number[] = []) {
    this.sorted = recent.toSorted((a, b) => a - b);
  }

  see(timeMs: number): void {
    if (Number.isNaN(timeMs)) return;
    this.recent = [...this.recent.slice(1 - REMEMBERED), timeMs];
    this.sorted = this.recent.toSorted((a, b) => a - b);
  }

  /** A time that almost no later document will precede. In unsorted input it stays early, so nothing is evicted. */
  get trailingMs(): number {
    return this.sorted.length > 2 * WILD ? this.sorted[WILD] : -Infinity;
  }

  get latestMs(): number {
    return this.sorted.at(-1) ?? -Infinity;
  }

  /** A time that the stream has surely reached. */
  get leadingMs(): number {
    return this.sorted[Math.max(this.sorted.length - 1 - WILD, (this.sorted.length - 1) >> 1)] ?? -Infinity;
  }
}
