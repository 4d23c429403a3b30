import type { AnalyzedText } from '../model/analyze.js';
import { IntMap } from '../model/int-map.js';
import { both, otherSide, type Side } from '../model/model.js';
import { Postings } from './postings.js';
import type { PairSettings } from './settings.js';
import type { Timed } from './time-queue.js';
import { keyIn, type Vectors, vectorsOf, weightIn } from './vectors.js';

/** A document as the index knows it. */
export interface Indexed extends Timed, Vectors {
  side: Side;
}

export interface Ranked {
  entry: Indexed;
  score: number;
}

/** A query reads its rarest keys first and stops after this many postings, so a busy window costs little more. */
const POSTINGS_BUDGET = 1000;
const RESCORED = 6;
const SHORT_KEYS = 80;
const CONTENDING = 0.8;
/** What a pair at the two ends of a window loses against one published together. */
const TIME_PENALTY = 0.15;
/** A query may stress a key a little more than the document does, and gains nothing beyond that. */
const MOST_STRESS = 1.3;
/** A window's own counts are half believed when it has this many documents. */
const HALF_TRUSTED = 30;

/** Points for a BM25 score of 1. */
const POINTS = 1024;

/** A key's postings, part walked. */
interface Chain {
  at: number;
  left: number;
  key: number;
  weight: number;
}

const LOG_WEIGHTS = Int32Array.from({ length: 256 }, (_, weight) => 16 * Math.log(Math.max(1, weight) / 16));
const [ownPlaces, queryItems] = both(() => new IntMap(512));
const stepped = new Int32Array(3 * POSTINGS_BUDGET);
let points = new Int32Array(0);
let order = new Uint32Array(0);
let squaredIdfs = new Float64Array(0);

/** An incremental BM25 index of both languages' windows. BM25 finds candidates; a symmetric cosine ranks them. */
export class ContentIndex {
  private readonly postings = both(() => new Postings<Indexed>());

  constructor(private readonly settings: PairSettings) {}

  /** Prepares a document to be stored or ranked. */
  describe(text: AnalyzedText, side: Side, { timeMs, sequence }: Timed): Indexed {
    const { own, query, rarities } = vectorsOf(text, this.settings.translations);
    return { timeMs, sequence, side, own, query, rarities };
  }

  store(entry: Indexed): void {
    this.postings[entry.side].add(entry);
  }

  release(entry: Indexed): void {
    this.postings[entry.side].delete(entry);
  }

  /** The query's keys with the most weight for their cost, up to the budget, as chains ready to be walked. */
  private chainsOf({ side, query }: Indexed): Chain[] {
    const { documents, buckets, logCounts } = this.postings[otherSide(side)];
    const { k3 } = this.settings.bm25;
    if (order.length < query.length) order = new Uint32Array(2 * query.length);
    // Cost over weight goes in the high bits, since integers sort several times as fast as with a comparator.
    let size = 0;
    for (let place = 0; place < Math.min(query.length, 0x10000); place++) {
      const logCount = logCounts[Postings.bucketOf(query[place])];
      if (logCount > 0) order[size++] = ((100 + logCount - LOG_WEIGHTS[query[place] & 255]) << 16) | place;
    }
    order.subarray(0, size).sort();
    const chains: Chain[] = [];
    for (let rank = 0, budget = POSTINGS_BUDGET; rank < size && budget > 0; rank++) {
      const item = query[order[rank] & 0xffff];
      const bucket = Postings.bucketOf(item);
      const live = buckets[2 * bucket];
      const idf = Math.log(1 + Math.max(0, documents - live + 0.5) / (live + 0.5));
      const weight = Math.ceil((POINTS * idf * (k3 + 1) * weightIn(item)) / (k3 + weightIn(item)));
      chains.push({ at: buckets[2 * bucket + 1], left: Math.min(live, budget), key: keyIn(item), weight });
      budget -= live;
    }
    return chains;
  }

  /**
   * The slots of the documents that share a key with the query; their BM25 scores are left in `points`. The chains are
   * walked in step, so that their cache misses overlap; points are whole numbers, so that the order cannot matter.
   */
  private retrieve(entry: Indexed): number[] {
    const { windowMs, bm25 } = this.settings;
    const { documents, length, holders, facts, chains } = this.postings[otherSide(entry.side)];
    if (points.length < holders.length) points = new Int32Array(2 * holders.length);
    const touched: number[] = [];
    const fixed = bm25.k1 * (1 - bm25.b);
    const perKey = (bm25.k1 * bm25.b * documents) / length;
    for (const walking = this.chainsOf(entry); walking.length > 0;) {
      for (let k = 0; k < walking.length; k++) {
        stepped[3 * k] = chains[walking[k].at];
        stepped[3 * k + 1] = chains[walking[k].at + 1];
        stepped[3 * k + 2] = chains[walking[k].at + 2];
      }
      let kept = 0;
      for (let k = 0; k < walking.length; k++) {
        const chain = walking[k];
        const slot = stepped[3 * k];
        const item = stepped[3 * k + 1];
        const keys = facts[2 * slot + 1];
        chain.at = stepped[3 * k + 2];
        if (keys === 0 || --chain.left > 0) walking[kept++] = chain;
        if (keys === 0 || keyIn(item) !== chain.key || Math.abs(facts[2 * slot] - entry.timeMs) > windowMs) continue;
        if (points[slot] === 0) touched.push(slot);
        points[slot] += 1 + (chain.weight * weightIn(item)) / (weightIn(item) + fixed + perKey * keys);
      }
      walking.length = kept;
    }
    return touched;
  }

  private candidatesOf(entry: Indexed): Indexed[] {
    const wanted = Math.max(RESCORED, this.settings.partners);
    const touched = this.retrieve(entry);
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
    const least = entry.own.length > SHORT_KEYS ? this.settings.minShareOfBest * CONTENDING * points[best[0]] : 0;
    while (best.length > 2 && points[best[best.length - 1]] < least) best.pop();
    for (const slot of touched) points[slot] = 0;
    return best.map((slot) => this.postings[otherSide(entry.side)].holders[slot]!);
  }

  /** Writes each own key's squared idf from `first` on in `squaredIdfs`, and returns the document's squared norm. */
  private weigh({ side, own, rarities }: Indexed, first: number): number {
    const { documents, logCounts } = this.postings[side];
    const trust = documents / (documents + HALF_TRUSTED);
    const all = Math.log(documents + 2);
    let norm = 0;
    for (let place = 0; place < own.length; place++) {
      const idf = trust * (all - logCounts[Postings.bucketOf(own[place])] / 16) + ((1 - trust) * rarities[place]) / 16;
      const weight = weightIn(own[place]);
      norm += weight * weight * (squaredIdfs[first + place] = idf * idf);
    }
    return norm;
  }

  /** The mean cosine of each document with the other's translation. The entry's keys are in the two scratch maps. */
  private cosine(entry: Indexed, norm: number, candidate: Indexed): number {
    const { own, query } = candidate;
    const otherNorm = this.weigh(candidate, entry.own.length);
    let product = 0;
    for (let place = 0; place < own.length; place++) {
      const asked = queryItems.get(keyIn(own[place]));
      const weight = weightIn(own[place]);
      if (asked >= 0)
        product += squaredIdfs[entry.own.length + place] * weight * Math.min(weightIn(asked), MOST_STRESS * weight);
    }
    for (let at = 0; at < query.length; at++) {
      const place = ownPlaces.get(keyIn(query[at]));
      if (place < 0) continue;
      const weight = weightIn(entry.own[place]);
      product += squaredIdfs[place] * weight * Math.min(weightIn(query[at]), MOST_STRESS * weight);
    }
    return Math.min(1, product / (2 * Math.sqrt(norm * otherNorm) + 1e-9));
  }

  /** The document's likeliest partners in the window, best first, with similarities from 0 to 1. */
  rank(entry: Indexed): Ranked[] {
    const candidates = this.candidatesOf(entry);
    const room = entry.own.length + Math.max(0, ...candidates.map(({ own }) => own.length));
    if (squaredIdfs.length < room) squaredIdfs = new Float64Array(2 * room);
    const norm = this.weigh(entry, 0);
    for (let place = 0; place < entry.own.length; place++) ownPlaces.set(keyIn(entry.own[place]), place);
    for (let at = 0; at < entry.query.length; at++) queryItems.set(keyIn(entry.query[at]), entry.query[at] & 255);
    const ranked = candidates.map((candidate) => {
      const apart = Math.abs(candidate.timeMs - entry.timeMs) / this.settings.windowMs || 0;
      return { entry: candidate, score: this.cosine(entry, norm, candidate) * (1 - TIME_PENALTY * Math.sqrt(apart)) };
    });
    ownPlaces.clear();
    queryItems.clear();
    return ranked.sort((a, b) => b.score - a.score);
  }
}
