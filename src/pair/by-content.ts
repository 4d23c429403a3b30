import { both, type Model, otherSide, type Side, SIDES } from '../model/model.js';
import type { Document } from '../records/document.js';
import type { DocumentPair } from '../records/pairs.js';
import { fieldOf, Rivals, rivalsAmong } from './rivals.js';
import { dropsRepeat, pairOf, type Strategy, type StrategyContext } from './strategy.js';
import { TimeQueue } from './time-queue.js';
import { type Candidate, ContentWindow, type Held } from './window.js';

/**
 * The symmetric windowed join. A document chooses its partners on arrival, or once the other language's clock is
 * `settleMs` past it. An undated one has no such moment, so it waits for `flush`.
 */
export class ContentPairing implements Strategy {
  private readonly window: ContentWindow;
  private readonly waiting = both(() => new TimeQueue<Held>());
  /** The sequence numbers of the partners that each document chose; one that still waits has no entry. */
  private readonly chosen = new Map<number, number[]>();
  private readonly rivals: Rivals;
  /** Rankings hold while the window does not change. */
  private readonly rankings = new Map<Held, Candidate[]>();

  constructor(
    private readonly context: StrategyContext,
    private readonly onLeaving: (document: Document, side: Side) => void,
  ) {
    this.window = new ContentWindow(context);
    this.rivals = new Rivals(context.journal);
  }

  get size(): number {
    return this.window.size;
  }

  documents(side: Side): Iterable<Held> {
    return this.window.documents(side);
  }

  add(document: Document, side: Side): DocumentPair[] {
    const { count, settings } = this.context;
    if (dropsRepeat(this.context, this.window.get(document.id, side), document)) return [];
    this.remove(document.id, side);
    const held = this.window.add(document, side);
    const isLate = this.window.isLate(held);
    const pairs: DocumentPair[] = [];
    if (isLate || (settings.settleMs === 0 && !Number.isNaN(held.timeMs))) this.settle(held, pairs);
    else this.waiting[side].add(held);
    if (isLate) count(pairs.length > 0 ? 'late-documents' : 'dropped.pair.late');
    const other = this.waiting[otherSide(side)];
    const dueMs = this.window.clocks[side].leadingMs - settings.settleMs;
    while (other.first && other.first.timeMs <= dueMs) this.settle(other.first, pairs);
    this.window.evict((leaving) => {
      this.rankings.clear();
      if (!this.chosen.has(leaving.sequence)) this.choose(leaving, pairs);
      this.forget(leaving);
      this.onLeaving(leaving.document, leaving.side);
    });
    this.rankings.clear();
    return pairs;
  }

  remove(id: string, side: Side): void {
    const held = this.window.get(id, side);
    if (!held) return;
    this.forget(held);
    this.window.remove(held);
  }

  flush(): DocumentPair[] {
    const pairs: DocumentPair[] = [];
    for (const queue of this.waiting) while (queue.first) this.settle(queue.first, pairs);
    this.rankings.clear();
    return pairs;
  }

  private forget(held: Held): void {
    this.waiting[held.side].delete(held);
    this.rivals.forget(held);
    if (this.chosen.delete(held.sequence)) this.context.journal.delete(`chosen/${held.sequence}`);
  }

  private rank(held: Held): Candidate[] {
    let ranking = this.rankings.get(held);
    if (!ranking) this.rankings.set(held, (ranking = this.window.rank(held)));
    return ranking;
  }

  /** Another shard's document is needed only until it has chosen. */
  private settle(held: Held, pairs: DocumentPair[]): void {
    this.choose(held, pairs);
    if (!this.context.stores(held.document)) this.remove(held.document.id, held.side);
  }

  private choose(held: Held, pairs: DocumentPair[]): void {
    const { partners, minScore, minShareOfBest } = this.context.settings;
    const candidates = this.rank(held);
    this.rivals.note(held, candidates);
    const chosen: number[] = [];
    for (const { held: partner, score } of candidates.slice(0, partners)) {
      if (score < minScore || score < minShareOfBest * candidates[0].score) break;
      if (this.chosen.get(partner.sequence)?.includes(held.sequence)) continue;
      const theirs = this.rivals.of(partner) ?? rivalsAmong(this.rank(partner));
      const rivals = [fieldOf(rivalsAmong(candidates), partner), fieldOf(theirs, held)];
      if (score < minShareOfBest * rivals[1].best) continue;
      const [source, target] = held.side === 0 ? rivals : rivals.reverse();
      const signals = {
        sourceRival: source.best,
        targetRival: target.best,
        sourceField: source.field,
        targetField: target.field,
      };
      pairs.push(pairOf(held.document, held.side, partner.document, { score, via: 'content', signals }));
      chosen.push(partner.sequence);
    }
    this.waiting[held.side].delete(held);
    this.chosen.set(held.sequence, chosen);
    this.context.journal.put(`chosen/${held.sequence}`, chosen);
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    const all = [...entries];
    this.window.restore(all);
    this.rivals.restore(all);
    for (const [key, value] of all)
      if (key.startsWith('chosen/')) this.chosen.set(Number(key.split('/')[1]), value as number[]);
    for (const side of SIDES) {
      for (const held of this.window.documents(side)) if (!this.chosen.has(held.sequence)) this.waiting[side].add(held);
    }
  }

  useModel(model: Model): void {
    this.window.useModel(model);
  }
}
