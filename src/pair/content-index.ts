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
/** What a pair at the two ends of a window loses against one published together. */
const TIME_PENALTY = 0.15;
/** A query may stress a key a little more than the document does, and gains nothing beyond that. */
const MOST_STRESS = 1.3;
/** A window's own counts are half believed when it has this many documents. */
const HALF_TRUSTED = 30;

const LOGS = Float64Array.from({ length: 4096 }, (_, count) => Math.log(count + 1));
const logOfNext = (count: number): number => (count < LOGS.length ? LOGS[count] : Math.log(count + 1));
const [ownPlaces, queryItems] = both(() => new IntMap(2048));
let points = new Float64Array(0);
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

  /** The slots of the documents that share a key with the query; their BM25 scores are left in `points`. */
  private retrieve({ side, query, timeMs }: Indexed): number[] {
    const { windowMs, bm25 } = this.settings;
    const { k1, k3, b } = bm25;
    const { documents, length, holders, facts, buckets, chains } = this.postings[otherSide(side)];
    if (points.length < holders.length) points = new Float64Array(2 * holders.length);
    if (order.length < query.length) order = new Uint32Array(2 * query.length);
    // Cost over weight goes in the high bits, since integers sort several times as fast as with a comparator.
    let size = 0;
    for (let place = 0; place < Math.min(query.length, 0x10000); place++) {
      const live = buckets[Postings.bucketOf(query[place])];
      if (live > 0) order[size++] = (Math.min(0x7fff, live / weightIn(query[place])) << 16) | place;
    }
    order.subarray(0, size).sort();
    const touched: number[] = [];
    const fixed = k1 * (1 - b);
    const perKey = (k1 * b * documents) / length;
    for (let rank = 0, budget = POSTINGS_BUDGET; rank < size && budget > 0; rank++) {
      const item = query[order[rank] & 0xffff];
      const bucket = Postings.bucketOf(item);
      const idf = Math.max(0.01, logOfNext(documents) - logOfNext(buckets[bucket]) + 0.3);
      const weight = (idf * (k3 + 1) * weightIn(item)) / (k3 + weightIn(item));
      for (let at = buckets[bucket + 1]; at !== 0 && budget > 0; at = chains[at + 2]) {
        const keys = facts[2 * chains[at] + 1];
        if (keys === 0) continue;
        budget--;
        if (keyIn(chains[at + 1]) !== keyIn(item) || Math.abs(facts[2 * chains[at]] - timeMs) > windowMs) continue;
        const count = weightIn(chains[at + 1]);
        if (points[chains[at]] === 0) touched.push(chains[at]);
        points[chains[at]] += (weight * count) / (count + fixed + perKey * keys);
      }
    }
    return touched;
  }

  private candidatesOf(entry: Indexed): Indexed[] {
    const wanted = Math.max(RESCORED, this.settings.partners);
    const touched = this.retrieve(entry);
    const best: number[] = [];
    for (const slot of touched) {
      let at = best.length;
      if (at === wanted && points[slot] <= points[best[--at]]) continue;
      for (; at > 0 && points[best[at - 1]] < points[slot]; at--) best[at] = best[at - 1];
      best[at] = slot;
    }
    for (const slot of touched) points[slot] = 0;
    return best.map((slot) => this.postings[otherSide(entry.side)].holders[slot]!);
  }

  /** Writes each own key's squared idf from `first` on in `squaredIdfs`, and returns the document's squared norm. */
  private weigh({ side, own, rarities }: Indexed, first: number): number {
    const { documents, buckets } = this.postings[side];
    const trust = documents / (documents + HALF_TRUSTED);
    const all = logOfNext(documents + 1);
    let norm = 0;
    for (let place = 0; place < own.length; place++) {
      const idf =
        trust * (all - logOfNext(buckets[Postings.bucketOf(own[place])])) + ((1 - trust) * rarities[place]) / 16;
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
