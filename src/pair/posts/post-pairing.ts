import { type Both, both, type Model, otherSide, type Side, SIDES } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import { noJournal } from '../../records/journal.js';
import type { DocumentPair } from '../../records/pairs.js';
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

/** Gives each post at most one partner from a short window. */
export class PostPairing implements Strategy {
  private readonly window: PostWindow;
  private readonly states = new Map<Held, State>();
  /** For a paired post, its partner's sequence number. */
  private readonly partners = new Map<Held, number>();
  private readonly queues: Partial<Record<State, Both<TimeQueue<Held>>>> = {
    new: both(() => new TimeQueue()),
    open: both(() => new TimeQueue()),
  };
  /** The posts that are `new` or `open`. */
  private readonly undecided = new Set<Held>();

  constructor(private readonly context: StrategyContext) {
    this.window = new PostWindow(context);
  }

  get size(): number {
    return this.window.size;
  }

  add(document: Document, side: Side): DocumentPair[] {
    const { count, settings, stores } = this.context;
    // "One partner" cannot be decided in parts, so one shard has all the posts.
    if (!stores({ ...document, id: 'post' })) return [];
    if (dropsRepeat(this.context, this.window.get(document.id, side), document)) return [];
    this.takeOut([this.window.get(document.id, side) ?? []].flat());
    const held = this.window.receive(document, side);
    this.window.enter(held);
    const isLate = this.window.isLate(held);
    const pairs: DocumentPair[] = [];
    this.enter(held, 'new');
    const otherHalf = document.meta?.span ? this.window.get(document.id, otherSide(side)) : undefined;
    if (otherHalf?.document.text === document.text)
      pairs.push(this.join(held, this.window.compare(held, otherHalf), [], 'taken'));
    else if (settings.settleMs === 0 || isLate) this.takeIfSure(held, pairs);
    if (isLate) count(pairs.length > 0 ? 'late-documents' : 'dropped.pair.late');
    const [settling, open] = [this.queues.new![otherSide(side)], this.queues.open![otherSide(side)]];
    const { leadingMs } = this.window.clocks[side];
    while (settling.first && settling.first.timeMs <= leadingMs - settings.settleMs)
      this.takeIfSure(settling.first, pairs);
    while (open.first && open.first.timeMs < leadingMs - settings.postWindowMs) this.close(open.first, pairs);
    this.window.evict((leaving) => {
      if (this.undecided.has(leaving)) this.close(leaving, pairs);
      this.enter(leaving, undefined);
    });
    return pairs;
  }

  remove(id: string, side: Side): void {
    const held = this.window.get(id, side);
    if (!held) return;
    this.enter(held, undefined);
    this.window.remove(held);
  }

  /** Takes out the post with this id, or with `isPrefix` all whose ids start so, and returns how many left. */
  delete(id: string, isPrefix: boolean): number {
    const leaving = isPrefix
      ? [...this.states.keys()].filter(({ document }) => document.id.startsWith(id))
      : SIDES.flatMap((side) => this.window.get(id, side) ?? []);
    this.takeOut(leaving);
    return leaving.length;
  }

  /** Their partners are open again, as an author who edits a post, or writes it again, needs them to be. */
  private takeOut(leaving: Held[]): void {
    const paired = new Set(leaving.filter((held) => this.partners.has(held)).map(({ sequence }) => sequence));
    for (const { document, side } of leaving) this.remove(document.id, side);
    if (paired.size > 0) for (const [held, partner] of this.partners) if (paired.has(partner)) this.enter(held, 'open');
  }

  /** The ids of the posts here that have been paired. */
  pairedIds(): string[] {
    return [...this.states]
      .filter(([, state]) => state === 'taken' || state === 'tried')
      .map(([held]) => held.document.id);
  }

  flush(): DocumentPair[] {
    const pairs: DocumentPair[] = [];
    for (const held of [...this.undecided].sort((a, b) => a.sequence - b.sequence))
      if (this.undecided.has(held)) this.close(held, pairs);
    return pairs;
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
    this.enter(held, state, partner.sequence);
    this.enter(partner, state, held.sequence);
    const signals = { ...shared, apart, rival: Math.max(0, ...rivals.map((rival) => rival.score)) };
    return pairOf(held.document, held.side, partner.document, { score, via: 'post', signals });
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    const saved = new Map(entries);
    for (const held of this.window.restore(saved)) this.window.enter(held);
    for (const side of SIDES) {
      for (const held of this.window.documents(side)) {
        const [state, partner] = [saved.get(`state/${held.sequence}`)].flat() as [State, number?];
        this.enter(held, state, partner, noJournal);
      }
    }
  }

  useModel(model: Model): void {
    this.window.useModel(model);
  }
}
