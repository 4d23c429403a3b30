import { type Journal, noJournal, type Restorable } from '../records/journal.js';
import type { MinedPair } from '../records/pairs.js';
import { replacing } from '../records/replacement.js';
import type { Revision, Withdrawal } from '../records/revision.js';
import { type Count, noCount } from '../records/tally.js';
import { fingerprint, skeleton } from './fingerprint.js';
import { Quotations } from './quotations.js';
import type { DedupSettings } from './settings.js';

/** What is remembered of one source text. Never changed once journalled. */
interface Seen {
  /** Its place in the order of last use. */
  turn: number;
  /** The id and score of its best pair so far. */
  id: string;
  score: number;
  /** Fingerprints of the targets that were accepted for it, the latest last. */
  targets: number[];
}

interface Held {
  turn: number;
  pair: MinedPair;
  /** The pair with this source that last went out. */
  replaces?: string;
}

/** Each accepted target outscored all before it, so a list this long is all but unreachable. */
const MAX_TARGETS = 16;

const sourceKeyOf = ({ source, target }: MinedPair): number =>
  fingerprint(`${source.lang} ${target.lang} ${skeleton(source.text)}`);

/**
 * Drops pairs that were seen before, give or take case, punctuation and digits, and pairs whose source already has
 * a better target. The horizon counts sources rather than days, so that it bounds memory and no date can empty it.
 *
 * A stream cannot take back what it has sent:
 *
 *     in    s→a 0.7    s→b 0.9               s→c 0.8
 *     out   s→a        s→b (replaces s→a)    dropped       with no hold
 *     out                                    s→b           with a hold that spans them
 *
 * The caller counts `kept`.
 */
export class Deduplicator implements Restorable {
  /** Both by source fingerprint, in order of `turn`. */
  private readonly seen = new Map<number, Seen>();
  private readonly held = new Map<number, Held>();
  /** The held pairs that outlasted a call; with no hold, none does, and the journal never sees a pair's text. */
  private readonly journalled = new Set<number>();
  private turn = 0;
  private readonly quotations: Quotations;
  private readonly withdrawals: Withdrawal[] = [];
  private readonly journal: Journal;
  private readonly count: Count;

  constructor(
    private readonly settings: DedupSettings,
    { journal = noJournal, count = noCount }: { journal?: Journal; count?: Count } = {},
  ) {
    this.journal = journal;
    this.count = count;
    this.quotations = new Quotations(journal);
  }

  /** Sources remembered. */
  get size(): number {
    return this.seen.size;
  }

  /** Takes the pairs of one document pair, and returns those that may go out now. */
  add(pairs: readonly MinedPair[]): MinedPair[] {
    const { dedup } = this.settings;
    const admitted = pairs
      .map((pair) => [dedup ? sourceKeyOf(pair) : 0, pair] as const)
      .filter(([source, pair]) => !dedup || this.admit(source, pair));
    for (const id of this.quotations.note(admitted)) this.withdrawals.push({ id, reason: 'restored' });
    if (!dedup) return [...pairs];
    const released = this.release(this.settings.dedupHoldPairs);
    for (const [source] of admitted) {
      if (!this.held.has(source)) continue;
      this.journal.put(`held/${source}`, this.held.get(source));
      this.journalled.add(source);
    }
    this.forgetOldest();
    return released;
  }

  /** Withdraws the pairs that a document no longer bears out, so that they keep none of its new ones back. */
  revise(revision: Revision): void {
    for (const { id, source } of this.quotations.withdraw(revision)) {
      this.withdrawals.push({ id, reason: 'withdrawn' });
      const [seen, held] = [this.seen.get(source), this.held.get(source)];
      if (seen?.id !== id) continue;
      if (held) this.count('dropped.dedup.withdrawn', 1, () => held.pair);
      this.letGo(source);
      this.remember(source, {
        turn: this.turn++,
        id: held?.replaces ?? id,
        score: 0,
        targets: seen.targets.slice(0, -1),
      });
    }
  }

  /** What `revise` has withdrawn and `add` has restored since the last call. */
  takeWithdrawals(): Withdrawal[] {
    return this.withdrawals.splice(0);
  }

  /** Releases every held pair. */
  flush(): MinedPair[] {
    return this.release(0);
  }

  restore(entries: Iterable<readonly [key: string, value: unknown]>): void {
    const all = [...entries];
    this.quotations.restore(all);
    const ordered = all
      .filter(([key]) => /^(seen|held)\//.test(key))
      .sort(([, a], [, b]) => (a as Seen | Held).turn - (b as Seen | Held).turn);
    for (const [key, value] of ordered) {
      const [table, source] = key.split('/');
      if (table === 'held') this.held.set(Number(source), value as Held);
      else this.seen.set(Number(source), value as Seen);
      this.turn = (value as Seen | Held).turn + 1;
    }
    for (const source of this.held.keys()) this.journalled.add(source);
  }

  private admit(source: number, pair: MinedPair): boolean {
    const { id, score } = pair;
    const target = fingerprint(skeleton(pair.target.text));
    const before = this.seen.get(source);
    const turn = this.turn++;
    if (before && (before.targets.includes(target) || score <= before.score)) {
      const reason = before.id === id ? 'exact' : before.targets.includes(target) ? 'near' : 'worse-target';
      this.count(`dropped.dedup.${reason}`, 1, () => pair);
      // A repeat renews its source, so that boilerplate is never forgotten; a repeat of the best may raise its score.
      const best = before.targets.at(-1) === target ? Math.max(score, before.score) : before.score;
      this.remember(source, { ...before, turn, score: best });
      return false;
    }
    this.remember(source, { turn, id, score, targets: (before?.targets.slice(1 - MAX_TARGETS) ?? []).concat(target) });
    const outscored = this.held.get(source);
    if (outscored) this.count('dropped.dedup.worse-target', 1, () => outscored.pair);
    this.held.delete(source);
    this.held.set(source, { turn, pair, replaces: outscored ? outscored.replaces : before?.id });
    return true;
  }

  private remember(source: number, seen: Seen): void {
    this.seen.delete(source);
    this.seen.set(source, seen);
    this.journal.put(`seen/${source}`, seen);
  }

  private release(keep: number): MinedPair[] {
    const released: MinedPair[] = [];
    if (this.held.size <= keep) return released;
    for (const [source, { pair, replaces }] of this.held) {
      if (this.held.size <= keep) break;
      this.letGo(source);
      released.push(replaces === undefined || replaces === pair.id ? pair : replacing(pair, replaces));
    }
    return released;
  }

  private letGo(source: number): void {
    this.held.delete(source);
    if (this.journalled.delete(source)) this.journal.delete(`held/${source}`);
  }

  /** In batches, because finding a Map's first entry skips every deleted one before it. */
  private forgetOldest(): void {
    const horizon = this.settings.dedupHorizonPairs;
    if (this.seen.size <= horizon + Math.floor(horizon / 256)) return;
    for (const source of this.seen.keys()) {
      if (this.seen.size <= horizon) break;
      this.seen.delete(source);
      this.journal.delete(`seen/${source}`);
    }
  }
}
