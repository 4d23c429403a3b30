import { both, type Model, otherSide, type Side, SIDES } from '../model/model.js';
import type { Document } from '../records/document.js';
import { noJournal } from '../records/journal.js';
import type { DocumentPair } from '../records/pairs.js';
import { Archive } from './archive.js';
import { marginOf, nearestIn, type Neighbours, withNeighbour } from './neighbours.js';
import { dropsRepeat, type Strategy, type StrategyContext } from './strategy.js';
import { TimeQueue } from './time-queue.js';
import { type Candidate, ContentWindow, type Held } from './window.js';

interface Match extends Pick<DocumentPair, 'score' | 'signals'> {
  source: Held;
  target: Held;
}

interface Listener {
  /** The document leaves the window. */
  onLeaving(held: Held): void;
  /** It leaves the changelog too, at once or after its time in the archive. */
  onGone(held: Held): void;
}

/** A flush can give a whole archive's pairs at once, so their documents are read only when they are asked for. */
function pairOf({ source, target, score, signals }: Match): DocumentPair {
  return {
    get source() {
      return source.document;
    },
    get target() {
      return target.document;
    },
    ...{ score, via: 'content', signals },
  };
}

/**
 * The symmetric windowed join. A document chooses its partners on arrival, or once the other language's clock is
 * `settleMs` past it. An undated one has no such moment, so it waits for `flush`; and so does one that is late.
 */
export class ContentPairing implements Strategy {
  private readonly window: ContentWindow;
  private readonly waiting = both(() => new TimeQueue<Held>());
  /** Rankings hold while the window does not change. */
  private readonly rankings = new Map<Held, Candidate[]>();
  private readonly archive: Archive;
  private model: Model;
  private nowMs: number | undefined;

  /** Without a listener, as in a sweep, no document is archived. */
  constructor(
    private readonly context: StrategyContext,
    private readonly listener?: Listener,
  ) {
    this.window = new ContentWindow(context);
    this.archive = new Archive(context);
    this.model = context.model;
  }

  get size(): number {
    return this.window.size;
  }

  get needsFlush(): boolean {
    return this.archive.isDue(this.window.sequence, this.nowMs);
  }

  get(id: string, side: Side): Held | undefined {
    return this.window.get(id, side) ?? this.archive.get(id, side);
  }

  documents(side: Side): Iterable<Held> {
    return this.window.documents(side);
  }

  add(document: Document, side: Side, arrivedMs?: number): DocumentPair[] {
    const { window, archive, context } = this;
    if (dropsRepeat(context, this.get(document.id, side), document)) return [];
    this.remove(document.id, side);
    const held = window.receive(document, side, (this.nowMs = arrivedMs));
    if (window.isLate(held)) context.count('late-documents');
    const hasPassed = window.hasPassed(held);
    archive.see(held, hasPassed);
    if (hasPassed) {
      archive.add(held, held.sequence);
      this.listener!.onLeaving(held);
    }
    const matches = hasPassed ? [] : this.join(held);
    for (const gone of archive.expire(arrivedMs)) {
      window.noteGone(gone);
      this.listener!.onGone(gone);
    }
    return matches.map((match) => ({ ...pairOf(match) }));
  }

  remove(id: string, side: Side): void {
    const held = this.get(id, side);
    if (held) this.discard(held);
  }

  flush(): DocumentPair[] {
    return [...this.settleAll(), ...this.sweep()].map(pairOf);
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    const all = this.window.restore(entries);
    for (const [key, value] of entries) {
      const [part, sequence] = key.split('/');
      const held = all.get(Number(sequence));
      if (held && part === 'chosen') held.chosen = value as number[];
      // Earlier releases saved each neighbour's id and score as a pair.
      if (held && part === 'rivals') held.neighbours = (value as number[]).flat().slice();
    }
    for (const held of this.archive.restore(entries, all)) {
      this.window.enter(held);
      if (!held.chosen) this.waiting[held.side].add(held);
    }
  }

  useModel(model: Model): void {
    this.window.useModel((this.model = model));
    this.archive.forgetVectors();
  }

  private join(held: Held): Match[] {
    const { window, context } = this;
    const { settleMs } = context.settings;
    const matches: Match[] = [];
    window.enter(held);
    if (settleMs === 0 && !Number.isNaN(held.timeMs)) this.settle(held, matches);
    else this.waiting[held.side].add(held);
    const other = this.waiting[otherSide(held.side)];
    const dueMs = window.clocks[held.side].leadingMs - settleMs;
    while (other.first && other.first.timeMs <= dueMs) this.settle(other.first, matches);
    const left: Held[] = [];
    for (let next; (next = window.nextToLeave());) {
      this.rankings.clear();
      if (!next.held.chosen) this.choose(next.held, matches);
      this.listener?.onLeaving(next.held);
      if (next.isEarly) context.count('evicted-early');
      if (next.isEarly || !this.mayBeSwept(next.held)) this.discard(next.held);
      else left.push(this.takeOut(next.held));
    }
    for (const one of left.sort((a, b) => a.sequence - b.sequence)) this.archive.add(one, window.sequence);
    this.rankings.clear();
    return matches;
  }

  private settleAll(): Match[] {
    const matches: Match[] = [];
    for (const queue of this.waiting) while (queue.first) this.settle(queue.first, matches);
    this.rankings.clear();
    return matches;
  }

  /** Pairs the days around the late documents in order of time, in a window of their own. */
  private sweep(): Match[] {
    const { window, archive, context, model } = this;
    const plan = archive.plan(
      SIDES.flatMap((side) => [...window.documents(side)]),
      window.sequence,
    );
    if (!plan) return [];
    // A shard has other shards' documents only if they are late, so each must see its whole window before it chooses.
    const isShard = plan.held.some(({ isStored }) => !isStored);
    const settings = isShard ? { ...context.settings, settleMs: context.settings.windowMs } : context.settings;
    const sorted = new ContentPairing({ ...context, model, settings, journal: noJournal });
    const newAmong = (matches: Match[]): Match[] =>
      matches.flatMap((match) => {
        const [source, target] = [plan.held[match.source.sequence], plan.held[match.target.sequence]];
        return plan.isNew(source, target) ? { ...match, source, target } : [];
      });
    const matches = plan.held.flatMap((held) => newAmong(sorted.join(sorted.window.receiveAgain(held))));
    const all = matches.concat(newAmong(sorted.settleAll()));
    archive.swept(window.sequence);
    return all;
  }

  /** Another shard's document is needed only until it has chosen, and been swept if it is late. */
  private mayBeSwept(held: Held): boolean {
    return this.listener !== undefined && (held.isStored || this.archive.isLate(held));
  }

  private takeOut(held: Held): Held {
    this.window.leave(this.forgetChoice(held));
    return held;
  }

  private forgetChoice(held: Held): Held {
    this.waiting[held.side].delete(held);
    if (held.chosen) this.context.journal.delete(`chosen/${held.sequence}`);
    if (held.neighbours) this.context.journal.delete(`rivals/${held.sequence}`);
    held.chosen = held.neighbours = undefined;
    return held;
  }

  private discard(held: Held): void {
    if (held.leftAt === Infinity) this.window.remove(this.forgetChoice(held));
    this.archive.delete(held);
    this.listener?.onGone(held);
  }

  private rank(held: Held): Candidate[] {
    let ranking = this.rankings.get(held);
    if (!ranking) this.rankings.set(held, (ranking = this.window.rank(held)));
    return ranking;
  }

  private settle(held: Held, matches: Match[]): void {
    this.choose(held, matches);
    if (held.isStored) return;
    if (this.mayBeSwept(held)) this.archive.add(this.takeOut(held), this.window.sequence);
    else this.discard(held);
  }

  private choose(held: Held, matches: Match[]): void {
    const { partners, minScore, minShareOfBest } = this.context.settings;
    const candidates = this.rank(held);
    const own = nearestIn(candidates);
    this.noteNeighbours(held, own);
    // The score is the same from either side, so this spares a second search for every partner, which was half of the work.
    for (const { held: other, score } of candidates)
      if (other.neighbours) this.noteNeighbours(other, withNeighbour(other.neighbours, held, score));
    const chosen: number[] = [];
    for (const { held: partner, score } of candidates.slice(0, partners)) {
      if (score < minScore || score < minShareOfBest * candidates[0].score) break;
      if (partner.chosen?.includes(held.sequence)) continue;
      const theirs = partner.neighbours ?? nearestIn(this.rank(partner));
      const margins = [marginOf(own, partner), marginOf(theirs, held)];
      if (score < minShareOfBest * margins[1].best) continue;
      const [ofSource, ofTarget] = held.side === 0 ? margins : margins.reverse();
      const signals = {
        sourceRival: ofSource.best,
        targetRival: ofTarget.best,
        sourceField: ofSource.mean,
        targetField: ofTarget.mean,
      };
      const [source, target] = held.side === 0 ? [held, partner] : [partner, held];
      matches.push({ source, target, score, signals });
      chosen.push(partner.sequence);
    }
    this.waiting[held.side].delete(held);
    // A copy has no spare room, which a million lists would.
    this.context.journal.put(`chosen/${held.sequence}`, (held.chosen = chosen.slice()));
  }

  private noteNeighbours(held: Held, neighbours: Neighbours): void {
    if (neighbours !== held.neighbours)
      this.context.journal.put(`rivals/${held.sequence}`, (held.neighbours = neighbours));
  }
}
