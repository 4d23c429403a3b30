import { type Both, both, otherSide, type Side } from '../model/model.js';
import { Bm25 } from './bm25.js';
import { Cosines } from './cosine.js';
import { type Holder, Postings } from './postings.js';
import type { PairSettings } from './settings.js';
import { noSpill } from './spill.js';
import type { Vectors } from './vectors.js';

/** A document as the index knows it. Its vectors may have to be read from a file. */
export interface Indexed extends Holder {
  side: Side;
  readonly vectors: Vectors;
}

const RESCORED = 6;
const SHORT_KEYS = 80;
const CONTENDING = 0.8;
/** What a pair at the two ends of a window loses against one published together. */
const TIME_PENALTY = 0.15;

/** An incremental index of both languages' windows. BM25 finds candidates; a symmetric cosine ranks them. */
export class ContentIndex<Entry extends Indexed> {
  private readonly postings: Both<Postings<Entry>>;
  private readonly bm25: Bm25;
  private readonly cosines = new Cosines();

  constructor(
    private readonly settings: PairSettings,
    spill = noSpill,
  ) {
    this.postings = both(() => new Postings<Entry>(spill));
    this.bm25 = new Bm25(settings);
  }

  store(entry: Entry): void {
    this.postings[entry.side].add(entry, entry.vectors.own);
  }

  release(entry: Entry): void {
    if (entry.slot >= 0) this.postings[entry.side].delete(entry, entry.vectors.own);
  }

  private candidatesOf(entry: Entry, { own, query }: Vectors): Entry[] {
    const wanted = Math.max(RESCORED, this.settings.partners);
    const others = this.postings[otherSide(entry.side)];
    const touched = this.bm25.search(others, query, entry.timeMs);
    const { points } = this.bm25;
    // Of two equals the later wins; slots keep the order of arrival.
    const beats = (slot: number, other: number): boolean => (points[slot] - points[other] || slot - other) > 0;
    const best: number[] = [];
    for (const slot of touched) {
      let at = best.length;
      if (at === wanted && !beats(slot, best[--at])) continue;
      for (; at > 0 && beats(slot, best[at - 1]); at--) best[at] = best[at - 1];
      best[at] = slot;
    }
    // BM25 is a good guide for a long document, so beyond one rival its far-off candidates need no second look.
    const least = own.length > SHORT_KEYS ? this.settings.minShareOfBest * CONTENDING * points[best[0]] : 0;
    while (best.length > 2 && points[best[best.length - 1]] < least) best.pop();
    return best.map((slot) => others.holders[slot]!);
  }

  /** The document's likeliest partners in the window, best first, with similarities from 0 to 1. */
  rank(entry: Entry): { held: Entry; score: number }[] {
    const { vectors } = entry;
    const candidates = this.candidatesOf(entry, vectors);
    if (candidates.length > 0) this.cosines.from(vectors, this.postings[entry.side]);
    const ranked = candidates.map((candidate) => {
      const apart = Math.abs(candidate.timeMs - entry.timeMs) / this.settings.windowMs || 0;
      const cosine = this.cosines.to(candidate.vectors, this.postings[candidate.side]);
      return { held: candidate, score: cosine * (1 - TIME_PENALTY * Math.sqrt(apart)) };
    });
    return ranked.sort((a, b) => b.score - a.score);
  }
}
