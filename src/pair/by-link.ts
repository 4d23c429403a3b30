import { both, otherSide, type Side } from '../model/model.js';
import type { Document } from '../records/document.js';
import type { DocumentPair } from '../records/pairs.js';
import { EventClock } from './clock.js';
import { DOCUMENTS, type Series, type Stored } from './spill.js';
import { isRepeat, pairOf, type Strategy, type StrategyContext, timeOf } from './strategy.js';
import { type Timed, TimeQueue } from './time-queue.js';

interface Saved {
  document: Document | Stored<Document>;
  side: Side;
  /** The stream's clock when it came, not its own date: a page from 2004 waits as long as today's. */
  arrivedMs: number | null;
}

interface Waiting extends Timed {
  id: string;
  link: string;
  side: Side;
  stored: Stored<Document>;
}

/** More documents than this under one link in one language are a default value, not a link. The first ones leave. */
const MOST_PER_LINK = 20;

/** A link that has been answered is kept for edits and further partners, but only among the latest this many. */
const MOST_ANSWERED = 2000;

/** Pairs documents that have equal `link`, however far apart they were published. */
export class LinkPairing implements Strategy {
  private readonly byLink = both(() => new Map<string, Waiting[]>());
  private readonly byArrival = new Set<Waiting>();
  private readonly byTime = new TimeQueue<Waiting>();
  private readonly answered = new Set<string>();
  private readonly series: Series = {};
  private clock = new EventClock();
  private sequence = 0;

  constructor(private readonly context: StrategyContext) {}

  get size(): number {
    return this.byArrival.size;
  }

  /** Whether this very document is here already. */
  holds(document: Document, side: Side): boolean {
    const same = this.byLink[side].get(document.link ?? '')?.find(({ id }) => id === document.id);
    return same !== undefined && isRepeat(same.stored.get(), document);
  }

  add(document: Document, side: Side): DocumentPair[] {
    const { link } = document;
    if (!link) return [];
    const { settings, journal, count } = this.context;
    const siblings = this.byLink[side].get(link) ?? [];
    const replaced = siblings.find(({ id }) => id === document.id) ?? siblings.at(-MOST_PER_LINK);
    if (replaced) this.drop(replaced);
    this.clock.see(timeOf(document));
    const nowMs = this.clock.leadingMs;
    if (this.context.stores({ ...document, id: link })) {
      const saved: Saved = { document, side, arrivedMs: this.clock.trailingMs > -Infinity ? nowMs : null };
      journal.put(`document/${this.sequence}`, saved);
      this.keep(saved, this.sequence++);
    }
    journal.put('clock', { recent: this.clock.recent, sequence: this.sequence });
    const partners = this.byLink[otherSide(side)].get(link) ?? [];
    const pairs = partners.map((partner) =>
      pairOf(document, side, partner.stored.get(), { score: 1, via: 'link', signals: {} }),
    );
    if (this.answered.size > MOST_ANSWERED) {
      const [oldest] = this.answered;
      for (const waiting of this.byLink.flatMap((links) => links.get(oldest)!)) this.drop(waiting);
    }
    const limitMs = this.clock.trailingMs - settings.retentionMs;
    while (this.byTime.first && this.byTime.first.timeMs < limitMs) this.drop(this.byTime.first);
    while (this.size > 2 * settings.maxDocuments) {
      count('evicted-early');
      this.drop(this.byArrival.values().next().value!);
    }
    return pairs;
  }

  private keep(saved: Saved, sequence: number): void {
    const stored = this.context.spill.keep(saved.document, DOCUMENTS, this.series);
    const { id, link = '' } = stored.get();
    const waiting = { id, link, side: saved.side, stored, sequence, timeMs: saved.arrivedMs ?? NaN };
    const links = this.byLink[saved.side];
    links.set(link, [...(links.get(link) ?? []), waiting]);
    this.answered.delete(link);
    if (this.byLink[otherSide(saved.side)].has(link)) this.answered.add(link);
    this.byArrival.add(waiting);
    this.byTime.add(waiting);
  }

  private drop(waiting: Waiting): void {
    const [links, link] = [this.byLink[waiting.side], waiting.link];
    const rest = links.get(link)!.filter((other) => other !== waiting);
    if (rest.length > 0) links.set(link, rest);
    else for (const holder of [links, this.answered]) holder.delete(link);
    this.byArrival.delete(waiting);
    this.byTime.delete(waiting);
    this.context.journal.delete(`document/${waiting.sequence}`);
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    const documents: [Saved, number][] = [];
    for (const [key, value] of entries) {
      if (key !== 'clock') documents.push([value as Saved, Number(key.split('/')[1])]);
      else {
        const { recent, sequence } = value as { recent: number[]; sequence: number };
        [this.clock, this.sequence] = [new EventClock(recent), sequence];
      }
    }
    for (const [saved, sequence] of documents.sort((a, b) => a[1] - b[1])) this.keep(saved, sequence);
  }

  flush(): DocumentPair[] {
    return [];
  }

  useModel(): void {}
}
