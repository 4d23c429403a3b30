import { type Both, both, type Model, otherSide, type Side, SIDES } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import { noJournal } from '../../records/journal.js';
import type { DocumentPair } from '../../records/pairs.js';
import { noCount } from '../../records/tally.js';
import { Archive } from '../archive.js';
import { noSpill } from '../spill.js';
import { dropsRepeat, pairOf, type Strategy, type StrategyContext } from '../strategy.js';
import { TimeQueue } from '../time-queue.js';
import type { Held } from '../window.js';
import { type PostCandidate, PostWindow } from './post-window.js';

/**
 *     new ── settle passes ──> open ── window passes, or flush ──> closed
 *
 * A `new` post takes a sure partner if it has one. An `open` one waits to be taken by a later post, and on closing takes
 * the best that is left, however unsure. That is `tried`, not `taken`: extraction will mostly reject it, and a flush may
 * come just before the true translation, which can then still claim the post.
 */
type State = 'new' | 'open' | 'closed' | 'tried' | 'taken';

/** Posts that are only about the same thing seldom reach the first; with no model, some translations barely reach the second. */
export const SURE_SCORE = 0.42;
const LEAST_SCORE = 0.06;
/** Of `maxArchived`, since the heap has the articles' archive to hold too. */
const ARCHIVED_SHARE = 1 / 4;
/** What a sweep may read on a log. A few backdated posts must not hold a busy stream up for minutes. */
const SWEPT = { shareOfWindow: 1 / 10, forEachLate: 100 };

/** Gives each post at most one partner from a short window. Those that come late are paired by a sweep of the archive. */
export class PostPairing implements Strategy {
  private readonly window: PostWindow;
  private readonly archive: Archive;
  /** Of the posts in the window and in the archive. */
  private readonly states = new Map<Held, State>();
  /** For a paired post, its partner's sequence number. */
  private readonly partners = new Map<Held, number>();
  private readonly queues: Partial<Record<State, Both<TimeQueue<Held>>>> = {
    new: both(() => new TimeQueue()),
    open: both(() => new TimeQueue()),
  };
  /** The posts that are `new` or `open`. */
  private readonly undecided = new Set<Held>();
  private readonly context: StrategyContext;
  private nowMs: number | undefined;

  constructor(context: StrategyContext) {
    const { postWindowMs, maxArchived } = context.settings;
    const settings = { ...context.settings, windowMs: postWindowMs, maxArchived: ARCHIVED_SHARE * maxArchived };
    this.context = { ...context, settings };
    this.window = new PostWindow(this.context);
    this.archive = new Archive(this.context);
  }

  get needsFlush(): boolean {
    return this.archive.isDue(this.window.sequence, this.nowMs);
  }

  get size(): number {
    return this.window.size;
  }

  add(document: Document, side: Side, arrivedMs?: number): DocumentPair[] {
    const { count, settings, stores } = this.context;
    // "One partner" cannot be decided in parts, so one shard has all the posts.
    if (!stores({ ...document, id: 'post' })) return [];
    if (dropsRepeat(this.context, this.get(document.id, side), document)) return [];
    this.takeOut([this.get(document.id, side) ?? []].flat());
    const held = this.window.receive(document, side, (this.nowMs = arrivedMs));
    this.window.enter(held);
    this.archive.see(held, false);
    const pairs: DocumentPair[] = [];
    this.enter(held, 'new');
    const otherHalf = document.meta?.span ? this.window.get(document.id, otherSide(side)) : undefined;
    if (otherHalf?.document.text === document.text)
      pairs.push(this.join(held, this.window.compare(held, otherHalf), [], 'taken'));
    else if (settings.settleMs === 0) this.takeIfSure(held, pairs);
    if (this.window.isLate(held)) count('late-documents');
    const [settling, open] = [this.queues.new![otherSide(side)], this.queues.open![otherSide(side)]];
    const { leadingMs } = this.window.clocks[side];
    while (settling.first && settling.first.timeMs <= leadingMs - settings.settleMs)
      this.takeIfSure(settling.first, pairs);
    while (open.first && open.first.timeMs < leadingMs - settings.postWindowMs) this.close(open.first, pairs);
    const left: Held[] = [];
    this.window.evict((leaving, isEarly) => {
      if (this.undecided.has(leaving)) this.close(leaving, pairs);
      if (isEarly) count('evicted-early');
      if (isEarly) this.remove(leaving.id, leaving.side);
      else left.push(this.window.retire(leaving));
    });
    for (const one of left.sort((a, b) => a.sequence - b.sequence)) this.archive.add(one, this.window.sequence);
    for (const gone of this.archive.expire(arrivedMs)) {
      this.enter(gone, undefined);
      this.window.noteGone(gone);
    }
    return pairs;
  }

  remove(id: string, side: Side): void {
    const held = this.get(id, side);
    if (!held) return;
    this.enter(held, undefined);
    if (held.leftAt === Infinity) this.window.remove(held);
    this.archive.delete(held);
  }

  private get(id: string, side: Side): Held | undefined {
    return this.window.get(id, side) ?? this.archive.get(id, side);
  }

  /** Takes out the post with this id, or with `isPrefix` all whose ids start so, and returns how many left. */
  delete(id: string, isPrefix: boolean): number {
    const leaving = isPrefix
      ? [...this.states.keys()].filter((held) => held.id.startsWith(id))
      : SIDES.flatMap((side) => this.get(id, side) ?? []);
    this.takeOut(leaving);
    return leaving.length;
  }

  /** Their partners are open again, as an author who edits a post, or writes it again, needs them to be. */
  private takeOut(leaving: Held[]): void {
    const paired = new Set(leaving.filter((held) => this.partners.has(held)).map(({ sequence }) => sequence));
    for (const { id, side } of leaving) this.remove(id, side);
    if (paired.size > 0)
      for (const [held, partner] of this.partners)
        if (paired.has(partner)) this.enter(held, held.leftAt === Infinity ? 'open' : 'closed');
  }

  /** The ids of the posts here that have been paired. */
  pairedIds(): string[] {
    return [...this.states].filter(([, state]) => state === 'taken' || state === 'tried').map(([held]) => held.id);
  }

  flush(): DocumentPair[] {
    const pairs: DocumentPair[] = [];
    for (const held of [...this.undecided].sort((a, b) => a.sequence - b.sequence))
      if (this.undecided.has(held)) this.close(held, pairs);
    return pairs.concat(this.sweep());
  }

  /** Pairs the days around the late posts in order of time, and gives those pairs for which both posts are still free. */
  private sweep(): DocumentPair[] {
    const { window, archive, context } = this;
    const plan = archive.plan(
      SIDES.flatMap((side) => [...window.documents(side)]),
      window.sequence,
    );
    if (!plan) return [];
    const late = plan.held.filter((held) => archive.isLate(held));
    const mostRead = SWEPT.shareOfWindow * context.settings.maxDocuments + SWEPT.forEachLate * late.length;
    if (late[0].arrivedMs !== undefined && plan.held.length > mostRead) {
      context.count('dropped.pair.late', late.filter((held) => this.states.get(held) !== 'taken').length);
      archive.swept(window.sequence);
      return [];
    }
    const settings = { ...context.settings, maxArchived: 0 };
    const sorted = new PostPairing({ ...context, settings, journal: noJournal, count: noCount, spill: noSpill });
    const claim = (pair: DocumentPair): boolean => {
      const [a, b] = [this.get(pair.source.id, 0)!, this.get(pair.target.id, 1)!];
      const isFree = [a, b].every((held) => this.states.get(held) !== 'taken') && this.partners.get(a) !== b.sequence;
      if (!isFree || !(archive.isLate(a) || archive.isLate(b))) return false;
      this.link(a, b, pair.score < SURE_SCORE ? 'tried' : 'taken');
      return true;
    };
    const pairs = plan.held.flatMap(({ document, side }) => sorted.add(document, side).filter(claim));
    const all = pairs.concat(sorted.flush().filter(claim));
    archive.swept(window.sequence);
    return all;
  }

  private link(a: Held, b: Held, state: State): void {
    this.enter(a, state, b.sequence);
    this.enter(b, state, a.sequence);
  }

  private enter(held: Held, state: State | undefined, partner?: number, journal = this.context.journal): void {
    if (partner === undefined) this.partners.delete(held);
    else this.partners.set(held, partner);
    this.queues[this.states.get(held) ?? 'closed']?.[held.side].delete(held);
    this.queues[state ?? 'closed']?.[held.side].add(held);
    if (state === 'new' || state === 'open') this.undecided.add(held);
    else this.undecided.delete(held);
    if (state) {
      this.states.set(held, state);
      journal.put(`state/${held.sequence}`, partner === undefined ? state : [state, partner]);
    } else {
      this.states.delete(held);
      journal.delete(`state/${held.sequence}`);
    }
  }

  /** The best candidate that is free, if this post is in turn the best that is free for it. */
  private mutualBest(
    held: Held,
    leastScore: number,
    unfree: State[],
  ): [PostCandidate, rivals: PostCandidate[]] | undefined {
    const isFree = (candidate: PostCandidate): boolean => !unfree.includes(this.states.get(candidate.held)!);
    const candidates = this.window.candidates(held);
    const best = candidates.find(isFree);
    if (!best || best.score < leastScore) return undefined;
    const theirs = this.window.candidates(best.held).filter((candidate) => candidate.held !== held);
    if (theirs.some((rival) => isFree(rival) && rival.score > best.score)) return undefined;
    return [best, [...candidates.filter((candidate) => candidate !== best), ...theirs]];
  }

  private takeIfSure(held: Held, pairs: DocumentPair[]): void {
    const found = this.mutualBest(held, SURE_SCORE, ['taken']);
    if (found) pairs.push(this.join(held, ...found, 'taken'));
    else this.enter(held, 'open');
  }

  private close(held: Held, pairs: DocumentPair[]): void {
    const found = this.mutualBest(held, LEAST_SCORE, ['taken', 'tried']);
    if (found) pairs.push(this.join(held, ...found, found[0].score < SURE_SCORE ? 'tried' : 'taken'));
    else this.enter(held, 'closed');
  }

  private join(
    held: Held,
    { held: partner, score, apart, shared }: PostCandidate,
    rivals: PostCandidate[],
    state: State,
  ): DocumentPair {
    this.link(held, partner, state);
    const signals = { ...shared, apart, rival: Math.max(0, ...rivals.map((rival) => rival.score)) };
    return pairOf(held.document, held.side, partner.document, { score, via: 'post', signals });
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    const saved = new Map(entries);
    const all = this.window.restore(saved);
    for (const held of this.archive.restore(saved, all)) this.window.enter(held);
    for (const held of all.values()) {
      const [state, partner] = [saved.get(`state/${held.sequence}`)].flat() as [State, number?];
      this.enter(held, state, partner, noJournal);
    }
  }

  useModel(model: Model): void {
    this.window.useModel((this.context.model = model));
  }
}
