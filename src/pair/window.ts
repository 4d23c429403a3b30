import { both, type Model, otherSide, type Side, SIDES } from '../model/model.js';
import type { Document } from '../records/document.js';
import { EventClock } from './clock.js';
import { ContentIndex, type Indexed } from './content-index.js';
import { type StrategyContext, timeOf } from './strategy.js';
import { type Timed, TimeQueue } from './time-queue.js';
import { vectorsOfDocument } from './vectors.js';

export interface Held extends Timed {
  document: Document;
  side: Side;
  entry: Indexed;
}

export interface Candidate {
  held: Held;
  score: number;
}

interface SavedClocks {
  recent: (readonly number[])[];
  evictedThroughMs: (number | null)[];
  sequence: number;
}

/**
 * Both languages' recent documents, searchable by content. A document leaves when the *other* language's clock has
 * passed its window, so a backlog in one language costs memory and never pairs.
 */
export class ContentWindow {
  clocks = both(() => new EventClock());
  private model: Model;
  private index: ContentIndex;
  private sequence = 0;
  private evictedThroughMs = [-Infinity, -Infinity];
  private readonly byId = both(() => new Map<string, Held>());
  private readonly bySequence = new Map<number, Held>();
  private readonly byTime = both(() => new TimeQueue<Held>());

  constructor(private readonly context: StrategyContext) {
    this.model = context.model;
    this.index = new ContentIndex(context.settings);
  }

  get size(): number {
    return this.bySequence.size;
  }

  get(id: string, side: Side): Held | undefined {
    return this.byId[side].get(id);
  }

  documents(side: Side): Iterable<Held> {
    return this.byId[side].values();
  }

  private hold(document: Document, side: Side, sequence: number): Held {
    const timeMs = timeOf(document);
    const { own, query, rarities } = vectorsOfDocument(this.model, side, document, this.context.settings.translations);
    return { timeMs, sequence, document, side, entry: { timeMs, sequence, side, own, query, rarities } };
  }

  private place(held: Held): void {
    this.byId[held.side].set(held.document.id, held);
    this.bySequence.set(held.sequence, held);
    this.byTime[held.side].add(held);
  }

  /** Takes a document in and moves its language's clock. Other shards' documents can probe but are never found. */
  add(document: Document, side: Side): Held {
    const held = this.hold(document, side, this.sequence++);
    this.place(held);
    if (this.context.stores(document)) this.index.store(held.entry);
    this.context.journal.put(`document/${held.sequence}`, { document, side });
    this.clocks[side].see(held.timeMs);
    this.saveClocks();
    return held;
  }

  remove(held: Held): void {
    this.byId[held.side].delete(held.document.id);
    this.bySequence.delete(held.sequence);
    this.byTime[held.side].delete(held);
    this.index.release(held.entry);
    this.context.journal.delete(`document/${held.sequence}`);
  }

  rank(held: Held): Candidate[] {
    return this.index
      .rank(held.entry)
      .map(({ entry, score }) => ({ held: this.bySequence.get(entry.sequence)!, score }));
  }

  /** Whether documents that could have been its partners have already left. */
  isLate({ timeMs, side }: Held): boolean {
    return timeMs - this.context.settings.windowMs <= this.evictedThroughMs[otherSide(side)];
  }

  /** Removes what no longer has a window, or exceeds the size limit; `leaving` sees each document just before. */
  evict(leaving: (held: Held) => void): void {
    const { windowMs, graceMs, settleMs, idleMs, maxDocuments } = this.context.settings;
    const drop = (held: Held): void => {
      leaving(held);
      this.remove(held);
    };
    for (const side of SIDES) {
      const clockMs = Math.max(this.clocks[otherSide(side)].trailingMs, this.clocks[side].trailingMs - idleMs);
      const limitMs = clockMs - windowMs - graceMs - settleMs;
      for (let held; (held = this.byTime[side].first) && held.timeMs < limitMs; drop(held)) {
        this.evictedThroughMs[side] = Math.max(this.evictedThroughMs[side], held.timeMs);
        this.saveClocks();
      }
      while (this.byId[side].size > maxDocuments) {
        this.context.count('evicted-early');
        drop(this.byId[side].values().next().value!);
      }
    }
  }

  private saveClocks(): void {
    const evictedThroughMs = this.evictedThroughMs.map((timeMs) => (Number.isFinite(timeMs) ? timeMs : null));
    const saved: SavedClocks = {
      recent: this.clocks.map(({ recent }) => recent),
      evictedThroughMs,
      sequence: this.sequence,
    };
    this.context.journal.put('clocks', saved);
  }

  /** Reads its own entries and passes over any others. */
  restore(entries: Iterable<readonly [string, unknown]>): void {
    const documents: { document: Document; side: Side; sequence: number }[] = [];
    for (const [key, value] of entries) {
      if (key.startsWith('document/')) documents.push({ ...(value as Held), sequence: Number(key.split('/')[1]) });
      if (key !== 'clocks') continue;
      const saved = value as SavedClocks;
      this.clocks = both((side) => new EventClock(saved.recent[side]));
      this.evictedThroughMs = saved.evictedThroughMs.map((timeMs) => timeMs ?? -Infinity);
      this.sequence = saved.sequence;
    }
    for (const { document, side, sequence } of documents.sort((a, b) => a.sequence - b.sequence)) {
      const held = this.hold(document, side, sequence);
      this.place(held);
      if (this.context.stores(document)) this.index.store(held.entry);
    }
  }

  useModel(model: Model): void {
    this.model = model;
    this.index = new ContentIndex(this.context.settings);
    for (const held of this.bySequence.values()) {
      held.entry = this.hold(held.document, held.side, held.sequence).entry;
      if (this.context.stores(held.document)) this.index.store(held.entry);
    }
  }
}
