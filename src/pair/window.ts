import { both, type Model, otherSide, type Side, SIDES } from '../model/model.js';
import type { Document } from '../records/document.js';
import { EventClock } from './clock.js';
import { ContentIndex, type Indexed } from './content-index.js';
import type { Neighbours } from './neighbours.js';
import { MOST_DOCUMENTS } from './postings.js';
import { DOCUMENTS, type Series, Stored, VECTORS } from './spill.js';
import { type StrategyContext, timeOf } from './strategy.js';
import { type Timed, TimeQueue } from './time-queue.js';
import { type Vectors, vectorsOfDocument } from './vectors.js';

/** What stays in memory of a document in the window or the archive. */
export class Held implements Timed, Indexed {
  slot = -1;
  /** The sequence number of the first document that came after it had left the window. */
  leftAt = Infinity;
  storedVectors: Stored<Vectors> | undefined = undefined;
  /** The sequence numbers of the partners that it chose. It has none while it waits, or once it has left the window. */
  chosen: readonly number[] | undefined = undefined;
  /** Its nearest neighbours, for as long as it has `chosen`, unless release 0.1 ranked it. */
  neighbours: Neighbours | undefined = undefined;

  constructor(
    readonly id: string,
    readonly side: Side,
    readonly timeMs: number,
    readonly sequence: number,
    public storedDocument: Stored<Document>,
    /** False for another shard's document, which can probe but is never found. */
    readonly isStored: boolean,
    /** When it was written to the log, if there is one. */
    readonly arrivedMs?: number,
  ) {}

  get document(): Document {
    return this.storedDocument.get();
  }

  get vectors(): Vectors {
    return this.storedVectors!.get();
  }
}

export interface Candidate {
  held: Held;
  score: number;
}

/** An entry of the journal. A runner may have spilled the document while it read the entries. */
export interface SavedDocument {
  document: Document | Stored<Document>;
  side: Side;
  arrivedMs?: number;
}

interface SavedClocks {
  recent: (readonly number[])[];
  /** For each side, the latest date among the documents that are gone for good. */
  evictedThroughMs: (number | null)[];
  sequence: number;
}

/**
 * Both languages' recent documents, searchable by content. A document leaves when the *other* language's clock has
 * passed its window, so a language that is a few days behind still finds its partners at once.
 */
export class ContentWindow {
  clocks = both(() => new EventClock());
  /** That of the next document. */
  sequence = 0;
  protected model: Model;
  private index: ContentIndex<Held>;
  private goneThroughMs = [-Infinity, -Infinity];
  private readonly byId = both(() => new Map<string, Held>());
  private readonly byTime = both(() => new TimeQueue<Held>());
  /** For each side: its dated documents, its undated ones, which stay longer, and its vectors. */
  private readonly series = both((): Series[] => [{}, {}, {}]);

  constructor(private readonly context: StrategyContext) {
    this.model = context.model;
    this.index = new ContentIndex(context.settings, context.spill);
  }

  get size(): number {
    return this.byId[0].size + this.byId[1].size;
  }

  sizeOf(side: Side): number {
    return this.byId[side].size;
  }

  get(id: string, side: Side): Held | undefined {
    return this.byId[side].get(id);
  }

  documents(side: Side): Iterable<Held> {
    return this.byId[side].values();
  }

  /** Numbers and journals an arriving document, and moves its language's clock. `enter` then puts it in the window. */
  receive(document: Document, side: Side, arrivedMs?: number): Held {
    const saved: SavedDocument = { document, side, arrivedMs };
    const held = this.hold(saved, this.sequence++);
    this.describe(held, document);
    this.context.journal.put(`document/${held.sequence}`, saved);
    this.clocks[side].see(held.timeMs);
    this.saveClocks();
    return held;
  }

  /** The same for a document that another window has held. */
  receiveAgain({ id, side, timeMs, storedDocument, storedVectors, isStored }: Held): Held {
    const held = new Held(id, side, timeMs, this.sequence++, storedDocument, isStored);
    held.storedVectors = storedVectors;
    this.clocks[side].see(timeMs);
    return held;
  }

  enter(held: Held): void {
    if (!held.storedVectors) this.describe(held);
    this.byId[held.side].set(held.id, held);
    this.byTime[held.side].add(held);
    if (held.isStored) this.index.store(held);
  }

  /** Its entry stays in the journal. */
  leave(held: Held): void {
    this.byId[held.side].delete(held.id);
    this.byTime[held.side].delete(held);
    this.index.release(held);
  }

  remove(held: Held): void {
    this.leave(held);
    this.context.journal.delete(`document/${held.sequence}`);
  }

  rank(held: Held): Candidate[] {
    return this.index.rank(held);
  }

  /** Whether the stream has gone past its date, so that it would have to leave at once. */
  hasPassed({ timeMs, side }: Held): boolean {
    return this.sizeOf(side) >= this.context.settings.minArticles && timeMs < this.earliestMs(side);
  }

  /** Whether documents that could have been its partners are gone for good. */
  isLate({ timeMs, side }: Held): boolean {
    return timeMs - this.context.settings.windowMs <= this.goneThroughMs[otherSide(side)];
  }

  /** A wild date in the future is not noted, or every later document would seem late. */
  noteGone({ timeMs, side }: Held): void {
    if (!(timeMs > this.goneThroughMs[side] && timeMs < this.earliestMs(side))) return;
    this.goneThroughMs[side] = timeMs;
    this.saveClocks();
  }

  /** The next document that must leave: for its date, or `isEarly`, for the size limit. */
  nextToLeave(): { held: Held; isEarly: boolean } | undefined {
    // An archive may run backwards, so the window has a front as well as a back.
    const latestMs = Math.max(this.clocks[0].latestMs, this.clocks[1].latestMs) + this.reachMs;
    for (const side of SIDES) {
      const { first, lastDated } = this.byTime[side];
      if (this.sizeOf(side) > this.context.settings.minArticles) {
        if (first!.timeMs < this.earliestMs(side)) return { held: first!, isEarly: false };
        if (lastDated && lastDated.timeMs > latestMs) return { held: lastDated, isEarly: false };
      }
      if (this.sizeOf(side) > Math.min(this.context.settings.maxArticles, MOST_DOCUMENTS)) {
        const isEarly = !(first!.timeMs < this.earliestMs(side));
        return { held: isEarly ? this.byId[side].values().next().value! : first!, isEarly };
      }
    }
    return undefined;
  }

  /** Reads its own entries, and gives all their documents by sequence number, in order, for `enter`. */
  restore(entries: Iterable<readonly [string, unknown]>): Map<number, Held> {
    const documents: [SavedDocument, number][] = [];
    for (const [key, value] of entries) {
      if (key.startsWith('document/')) documents.push([value as SavedDocument, Number(key.split('/')[1])]);
      if (key !== 'clocks') continue;
      const saved = value as SavedClocks;
      this.clocks = both((side) => new EventClock(saved.recent[side]));
      this.goneThroughMs = saved.evictedThroughMs.map((timeMs) => timeMs ?? -Infinity);
      this.sequence = saved.sequence;
    }
    documents.sort((a, b) => a[1] - b[1]);
    return new Map(documents.map(([saved, sequence]) => [sequence, this.hold(saved, sequence)]));
  }

  useModel(model: Model): void {
    this.model = model;
    this.index = new ContentIndex(this.context.settings, this.context.spill);
    for (const side of SIDES) {
      for (const held of this.documents(side)) {
        this.describe(held);
        if (held.isStored) this.index.store(held);
      }
    }
  }

  protected get reachMs(): number {
    const { windowMs, graceMs, settleMs } = this.context.settings;
    return windowMs + graceMs + settleMs;
  }

  private earliestMs(side: Side): number {
    const { idleMs } = this.context.settings;
    return Math.max(this.clocks[otherSide(side)].leadingMs, this.clocks[side].leadingMs - idleMs) - this.reachMs;
  }

  private hold({ document: given, side, arrivedMs }: SavedDocument, sequence: number): Held {
    const { spill, stores } = this.context;
    const document = given instanceof Stored ? given.get() : given;
    const timeMs = timeOf(document);
    const series = this.series[side][Number(Number.isNaN(timeMs))];
    const stored = spill.keep(given, DOCUMENTS, series);
    return new Held(document.id, side, timeMs, sequence, stored, stores(document), arrivedMs);
  }

  private describe(held: Held, document = held.document): void {
    const { spill, settings } = this.context;
    const vectors = vectorsOfDocument(this.model, held.side, document, settings.translations);
    held.storedVectors = spill.keep(vectors, VECTORS, this.series[held.side][Number.isNaN(held.timeMs) ? 1 : 2]);
  }

  private saveClocks(): void {
    const saved: SavedClocks = {
      recent: this.clocks.map(({ recent }) => recent),
      evictedThroughMs: this.goneThroughMs.map((timeMs) => (Number.isFinite(timeMs) ? timeMs : null)),
      sequence: this.sequence,
    };
    this.context.journal.put('clocks', saved);
  }
}
