import { both, otherSide, SIDES } from '../../model/model.js';
import { KeyIndex } from '../key-index.js';
import { DOCUMENTS, noSpill, type Series } from '../spill.js';
import type { StrategyContext } from '../strategy.js';
import { ContentWindow, type Held } from '../window.js';
import { sharedSignals, type SharedSignals, signalKeys, twinNames } from './signals.js';
import { postSimilarity } from './similarity.js';

export interface PostCandidate {
  held: Held;
  score: number;
  /** From 0 for the same moment to 1 for the window's edge. */
  apart: number;
  shared: SharedSignals;
}

/** A post is compared with this many that share a signal with it, the rarest signals first, and with the best by content. */
const BY_SIGNALS = 16;
const BY_ONE_SIGNAL = 8;
/** A signal that more posts than this share points to none of them, so only the very latest are tried. */
const VIRAL_POSTS = 100;
const BY_VIRAL_SIGNAL = 2;
const LEAST_SHARE_OF_BEST_CONTENT = 0.5;
const TIME_PENALTY = 0.1;
/** Each language keeps this many whatever their dates, so that short timelines pair at once in any order. */
const LEAST_KEPT = 10_000;

/** The recent posts of both languages, searchable by author, address, hashtag and mention as well as by content. */
export class PostWindow extends ContentWindow {
  private readonly bySignal = both(() => new KeyIndex<Held>());
  private readonly keys = new Map<Held, string[]>();
  private readonly twins: Map<string, string>;
  private readonly windowMs: number;
  private readonly archived: Series = {};

  constructor(private readonly own: StrategyContext) {
    super({ ...own, stores: () => true, spill: noSpill });
    [this.windowMs, this.twins] = [own.settings.windowMs, twinNames(own.settings.twins)];
  }

  /** A post is compared whole and often, so it is in memory for as long as it is here. */
  override enter(held: Held): void {
    held.storedDocument = noSpill.keep(held.document, DOCUMENTS, {});
    super.enter(held);
    this.keys.set(held, signalKeys(held.document, this.twins));
    this.bySignal[held.side].add(held, this.keys.get(held)!);
  }

  override leave(held: Held): void {
    this.bySignal[held.side].delete(held);
    this.keys.delete(held);
    super.leave(held);
  }

  /** Takes a post out for the archive, which needs only its text, and that seldom. */
  retire(held: Held): Held {
    this.leave(held);
    held.storedVectors = undefined;
    held.storedDocument = this.own.spill.keep(held.document, DOCUMENTS, this.archived);
    return held;
  }

  /** Posts leave in order of arrival, once the other language has passed them, or both are far short of them. */
  evict(takeOut: (held: Held, isEarly: boolean) => void): void {
    const { maxDocuments } = this.own.settings;
    const latestMs = Math.max(...this.clocks.map((clock) => clock.leadingMs));
    for (const side of SIDES) {
      const { trailingMs } = this.clocks[otherSide(side)];
      while (this.sizeOf(side) > Math.min(LEAST_KEPT, maxDocuments)) {
        const [first] = this.documents(side);
        const isDone =
          first.timeMs < trailingMs - this.reachMs ||
          (trailingMs > -Infinity && first.timeMs > latestMs + this.reachMs);
        if (!isDone && this.sizeOf(side) <= maxDocuments) break;
        takeOut(first, !isDone);
      }
    }
  }

  compare(held: Held, other: Held): PostCandidate {
    const [source, target] = held.side === 0 ? [held, other] : [other, held];
    const apart = Math.abs(held.timeMs - other.timeMs) / this.windowMs || 0;
    const similarity = postSimilarity(this.model, source.document, target.document);
    const shared = sharedSignals(this.keys.get(held)!, this.keys.get(other)!);
    // Hashtags and mentions are words of the post, so the similarity has counted them already.
    const score =
      similarity * (1 - TIME_PENALTY * Math.sqrt(apart)) * (0.85 + 0.1 * shared.sameAuthor + 0.05 * shared.sharedUrl);
    return { held: other, score, apart, shared };
  }

  /** The post's likeliest partners, best first. */
  candidates(held: Held): PostCandidate[] {
    const index = this.bySignal[otherSide(held.side)];
    const found = new Set<Held>();
    for (const key of this.keys.get(held)!.toSorted((a, b) => index.count(a) - index.count(b))) {
      for (const other of index.newest(key, index.count(key) > VIRAL_POSTS ? BY_VIRAL_SIGNAL : BY_ONE_SIGNAL)) {
        if (found.size < BY_SIGNALS && !(Math.abs(other.timeMs - held.timeMs) > this.windowMs)) found.add(other);
      }
    }
    const byContent = this.rank(held);
    for (const { held: other, score } of byContent)
      if (score >= LEAST_SHARE_OF_BEST_CONTENT * byContent[0].score) found.add(other);
    return [...found]
      .map((other) => this.compare(held, other))
      .sort((a, b) => b.score - a.score || a.held.sequence - b.held.sequence);
  }
}
