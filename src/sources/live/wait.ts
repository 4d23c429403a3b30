/** No wait is longer, unless the settings ask for it. */
const LONGEST_MS = 86_400_000;
/** The clocks of two machines that take turns at a source differ a little. */
const SKEW_MS = 60_000;

/** By the wall clock. Earlier releases kept only the end. */
export type SavedWait = { untilMs: number; setAtMs?: number } | number;

/** A time to wait. It runs on the monotonic clock, so setting the wall clock neither stretches it nor cuts it short. */
export class Wait {
  /** As `performance.now` counts. */
  readonly endMs: number;
  /** For people, and for the next run. */
  readonly saved: { untilMs: number; setAtMs: number };

  constructor(ms = 0) {
    this.endMs = performance.now() + ms;
    this.saved = { untilMs: Math.round(Date.now() + ms), setAtMs: Date.now() };
  }

  /** What is left of an earlier run's wait. One that began in the future is over: the clock has been set back since. */
  static resume(saved: SavedWait = 0): Wait {
    const { untilMs, setAtMs = untilMs - LONGEST_MS } = typeof saved === 'number' ? { untilMs: saved } : saved;
    return new Wait(setAtMs > Date.now() + SKEW_MS ? 0 : untilMs - Date.now());
  }

  get leftMs(): number {
    return Math.max(0, this.endMs - performance.now());
  }

  get isOver(): boolean {
    return this.leftMs === 0;
  }

  /** By the wall clock as it stands. */
  get untilMs(): number {
    const byNow = Math.round(Date.now() + this.leftMs);
    return Math.abs(byNow - this.saved.untilMs) > SKEW_MS ? byNow : this.saved.untilMs;
  }
}
