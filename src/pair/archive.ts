import { both, otherSide, type Side } from '../model/model.js';
import { entriesUnder } from '../records/journal.js';
import type { StrategyContext } from './strategy.js';
import type { Held } from './window.js';

const DAY_MS = 86_400_000;
/** A sweep may read this many documents, and as many as have come since the last, and more for each that is late. */
const SWEPT = { always: 20_000, forEachLate: 100 };
/** A stream that never pauses has no flush, so it is swept once a late document has waited this long. */
const PATIENCE_MS = 3_600_000;

const dayOf = (timeMs: number): number => Math.floor(timeMs / DAY_MS);

/** Whether two documents were ever in the window together. */
function haveMet(earlier: Held, later: Held): boolean {
  return later.leftAt !== later.sequence && later.sequence < earlier.leftAt;
}

/**
 * The documents that have left the window, for those that come late. A late one is noted, and a *sweep* later reads the
 * days around all of them in order of time, so that unsorted input gives what it would have given sorted.
 *
 * A document stays until the log would have let it go. Files have no such time, so there only the size limit holds.
 */
export class Archive {
  private readonly byId = both(() => new Map<string, Held>());
  /** In the order that they left. */
  private readonly queue = new Set<Held>();
  private readonly byDay = both(() => new Map<number, { held: Set<Held>; firstMs: number; lastMs: number }>());
  /** Those that may have missed a partner since the last sweep, in order of arrival. Some are still in the window. */
  private readonly late = new Set<Held>();
  private first?: Held;
  /** The sequence number at the last sweep. */
  private sweptAt = 0;

  constructor(private readonly context: StrategyContext) {}

  get(id: string, side: Side): Held | undefined {
    return this.byId[side].get(id);
  }

  isLate(held: Held): boolean {
    return this.late.has(held);
  }

  /** Notes an arriving document as late, if it has gone past the window or one of its partners may be here. */
  see(held: Held, hasPassed: boolean): void {
    if (!hasPassed && (Number.isNaN(held.timeMs) || !this.reaches(held))) return;
    this.late.add(held);
    this.context.journal.put(`late/${held.sequence}`, true);
  }

  /** `leftAt` is the sequence number of the first document that did not meet it. */
  add(held: Held, leftAt: number): void {
    this.context.journal.put(`left/${held.sequence}`, leftAt);
    this.place(held, leftAt);
  }

  /** For a document that goes for good, whether it is here or in the window. */
  delete(held: Held): void {
    const { journal } = this.context;
    if (this.late.delete(held)) journal.delete(`late/${held.sequence}`);
    if (!this.queue.delete(held)) return;
    for (const part of ['left', 'document']) journal.delete(`${part}/${held.sequence}`);
    this.byId[held.side].delete(held.id);
    const [days, day] = [this.byDay[held.side], dayOf(held.timeMs)];
    const rest = days.get(day)!;
    rest.held.delete(held);
    if (rest.held.size === 0) days.delete(day);
    else if (held.timeMs === rest.firstMs || held.timeMs === rest.lastMs) rest.firstMs = NaN;
  }

  /** Lets the oldest go, and gives them. */
  expire(nowMs: number | undefined): Held[] {
    const { archivedMs, maxArchived } = this.context.settings;
    const isOld = ({ arrivedMs = 0 }: Held): boolean => nowMs !== undefined && arrivedMs < nowMs - archivedMs;
    const gone: Held[] = [];
    // In batches, because finding a Set's first entry skips every deleted one before it.
    if (this.queue.size <= 1.004 * maxArchived && !(this.oldest && isOld(this.oldest))) return gone;
    for (const held of this.queue) {
      if (this.queue.size <= maxArchived && !isOld(held)) break;
      if (this.late.has(held)) this.context.count('dropped.pair.late');
      this.delete(held);
      gone.push(held);
    }
    return gone;
  }

  /** Whether a sweep should not wait for the next flush. */
  isDue(sequence: number, nowMs: number | undefined): boolean {
    const [first] = this.late;
    if (!first) return false;
    return this.isPressing(sequence) || (nowMs! - first.arrivedMs! > PATIENCE_MS && this.isWorthSweeping(sequence));
  }

  /**
   * What a sweep must read, in order of time, and a test for the pairs that are new; or nothing, if too few are late to
   * repay it yet. Call `swept` after it.
   */
  plan(window: Iterable<Held>, sequence: number): { held: Held[]; isNew(a: Held, b: Held): boolean } | undefined {
    if (this.late.size === 0 || !(this.isPressing(sequence) || this.isWorthSweeping(sequence))) return undefined;
    const isNear = this.nearLate();
    const held = [...this.queue, ...window].filter(({ timeMs }) => isNear(dayOf(timeMs)));
    const isNew = (a: Held, b: Held): boolean => {
      const [earlier, later] = a.sequence < b.sequence ? [a, b] : [b, a];
      return earlier.isStored && this.late.has(later) && !haveMet(earlier, later);
    };
    return { held: held.sort((a, b) => a.timeMs - b.timeMs || a.sequence - b.sequence), isNew };
  }

  swept(sequence: number): void {
    for (const held of this.late) {
      this.late.delete(held);
      this.context.journal.delete(`late/${held.sequence}`);
      if (!held.isStored) this.delete(held);
    }
    this.context.journal.put('swept', (this.sweptAt = sequence));
  }

  forgetVectors(): void {
    for (const held of this.queue) held.storedVectors = undefined;
  }

  /** Takes its own from all the documents that were saved, and gives the rest. */
  restore(entries: Iterable<readonly [string, unknown]>, bySequence: ReadonlyMap<number, Held>): Held[] {
    for (const [key, value] of entries) if (key === 'swept') this.sweptAt = value as number;
    for (const [key, leftAt] of entriesUnder('left', entries)) bySequence.get(Number(key))!.leftAt = leftAt as number;
    const late = Array.from(entriesUnder('late', entries), ([key]) => Number(key));
    for (const sequence of late.sort((a, b) => a - b)) this.late.add(bySequence.get(sequence)!);
    const all = [...bySequence.values()];
    const own = all.filter(({ leftAt }) => leftAt < Infinity);
    for (const held of own.sort((a, b) => a.leftAt - b.leftAt || a.sequence - b.sequence))
      this.place(held, held.leftAt);
    return all.filter(({ leftAt }) => leftAt === Infinity);
  }

  private get oldest(): Held | undefined {
    if (!this.first || !this.queue.has(this.first)) [this.first] = this.queue;
    return this.first;
  }

  private place(held: Held, leftAt: number): void {
    const { timeMs, side } = held;
    held.leftAt = leftAt;
    this.queue.add(held);
    this.byId[side].set(held.id, held);
    const day = this.byDay[side].get(dayOf(timeMs)) ?? { held: new Set(), firstMs: timeMs, lastMs: timeMs };
    this.byDay[side].set(dayOf(timeMs), day);
    day.held.add(held);
    [day.firstMs, day.lastMs] = [Math.min(day.firstMs, timeMs), Math.max(day.lastMs, timeMs)];
  }

  private reaches({ timeMs, side }: Held): boolean {
    const [fromMs, toMs] = [timeMs - this.context.settings.windowMs, timeMs + this.context.settings.windowMs];
    const [days, first, last] = [this.byDay[otherSide(side)], dayOf(fromMs), dayOf(toMs)];
    // Either the archive or the window may span many years.
    const numbers =
      last - first < days.size ? Array.from({ length: last - first + 1 }, (_, n) => first + n) : days.keys();
    for (const number of numbers) {
      const day = days.get(number);
      if (!day) continue;
      if (Number.isNaN(day.firstMs)) {
        [day.firstMs, day.lastMs] = [Infinity, -Infinity];
        for (const held of day.held)
          [day.firstMs, day.lastMs] = [Math.min(day.firstMs, held.timeMs), Math.max(day.lastMs, held.timeMs)];
      }
      if (day.lastMs >= fromMs && day.firstMs <= toMs) return true;
    }
    return false;
  }

  /** The first late document, or its partners, could soon be pushed out. */
  private isPressing(sequence: number): boolean {
    const [first] = this.late;
    return sequence - first.sequence > this.context.settings.maxArchived / 2;
  }

  private isWorthSweeping(sequence: number): boolean {
    const isNear = this.nearLate();
    const days = this.byDay.flatMap((byDay) => [...byDay]);
    const documents = days.reduce((sum, [day, { held }]) => sum + (isNear(day) ? held.size : 0), 0);
    return documents <= SWEPT.always + SWEPT.forEachLate * this.late.size + sequence - this.sweptAt;
  }

  /** Tells the days that are within the window of a late document's. */
  private nearLate(): (day: number) => boolean {
    const reach = Math.ceil(this.context.settings.windowMs / DAY_MS);
    const lateDays = [...new Set(Array.from(this.late, ({ timeMs }) => dayOf(timeMs)))];
    const known = new Map<number, boolean>();
    return (day) => {
      if (!known.has(day))
        known.set(
          day,
          lateDays.some((late) => Math.abs(late - day) <= reach),
        );
      return known.get(day)!;
    };
  }
}
