import { withRoom } from '../model/arrays/numeric.js';
import { Postings } from './postings.js';
import type { PairSettings } from './settings.js';
import { keyIn, type Vector, weightIn } from './vectors.js';

/** A query reads its rarest keys first and stops after this many postings, so a busy window costs little more. */
const POSTINGS_BUDGET = 1000;
/** Points for a BM25 score of 1. They are whole numbers, so that the order in which they are added cannot matter. */
const POINTS = 1024;

const LOG_WEIGHTS = Int32Array.from({ length: 256 }, (_, weight) => 16 * Math.log(Math.max(1, weight) / 16));
const LEAST_COUNTS = Int32Array.from({ length: 256 }, (_, logCount) => Math.ceil(Math.expm1((logCount - 0.5) / 16)));
/** A key's cost over its weight, as a logarithm in sixteenths, lies from 1 up to this. */
const COSTS = 400;
/** For each chain of postings being walked: where it stands, how many it may yet take, its key and its weight. */
const CHAIN = 4;

type Index = Postings<{ own: Vector; timeMs: number }>;

/** Okapi BM25 (Robertson et al. 1995) over one language's postings. */
export class Bm25 {
  /** By slot, until the next search. */
  points = new Int32Array(0);
  private touched: number[] = [];
  private readonly chains = new Int32Array(CHAIN * POSTINGS_BUDGET);
  private readonly stepped = new Int32Array(3 * POSTINGS_BUDGET);
  /** The query's keys by cost: the first with each, and the next after each. */
  private readonly firsts = new Int32Array(COSTS);
  private nexts = new Int32Array(0);

  constructor(private readonly settings: Pick<PairSettings, 'bm25' | 'windowMs'>) {}

  /**
   * The slots of the documents that share a key with the query and lie in its window. The chains are walked in step, so
   * that their cache misses overlap.
   */
  search(index: Index, query: Vector, timeMs: number): number[] {
    for (const slot of this.touched) this.points[slot] = 0;
    const { windowMs, bm25 } = this.settings;
    const { documents, length, holders, facts, chains: postings } = index;
    const { chains, stepped } = this;
    const points = (this.points = withRoom(this.points, holders.length));
    const touched: number[] = (this.touched = []);
    const fixed = bm25.k1 * (1 - bm25.b);
    const perKey = (bm25.k1 * bm25.b * documents) / length;
    for (let walking = this.openChains(index, query), kept = 0; walking > 0; walking = kept, kept = 0) {
      for (let k = 0; k < walking; k++) {
        const at = chains[CHAIN * k];
        stepped[3 * k] = postings[at];
        stepped[3 * k + 1] = postings[at + 1];
        stepped[3 * k + 2] = postings[at + 2];
      }
      for (let k = 0; k < walking; k++) {
        const slot = stepped[3 * k];
        const item = stepped[3 * k + 1];
        const keys = facts[2 * slot + 1];
        const left = chains[CHAIN * k + 1] - Number(keys !== 0);
        const key = chains[CHAIN * k + 2];
        const weight = chains[CHAIN * k + 3];
        chains[CHAIN * kept] = stepped[3 * k + 2];
        chains[CHAIN * kept + 1] = left;
        chains[CHAIN * kept + 2] = key;
        chains[CHAIN * kept + 3] = weight;
        kept += Number(left > 0);
        if (keys === 0 || keyIn(item) !== key || Math.abs(facts[2 * slot] - timeMs) > windowMs) continue;
        if (points[slot] === 0) touched.push(slot);
        points[slot] += 1 + (weight * weightIn(item)) / (weightIn(item) + fixed + perKey * keys);
      }
    }
    return touched;
  }

  /** Takes the query's keys with the most weight for their cost, up to the budget, and returns how many. */
  private openChains({ documents, buckets, logCounts }: Index, query: Vector): number {
    const { chains } = this;
    const { k3 } = this.settings.bm25;
    const firsts = this.firsts.fill(-1);
    const nexts = (this.nexts = withRoom(this.nexts, query.length));
    for (let place = 0; place < query.length; place++) nexts[place] = logCounts[Postings.bucketOf(query[place])];
    for (let place = query.length - 1; place >= 0; place--) {
      const logCount = nexts[place];
      // The keys that no document has go to 0, with no branch to guess.
      const cost = ((logCount + 255) >> 8) * (100 + logCount - LOG_WEIGHTS[query[place] & 255]);
      nexts[place] = firsts[cost];
      firsts[cost] = place;
    }
    let size = 0;
    let budget = POSTINGS_BUDGET;
    for (let cost = 1; cost < COSTS && budget > 0; cost++) {
      for (let place = firsts[cost]; place >= 0 && budget > 0; place = nexts[place]) {
        const bucket = Postings.bucketOf(query[place]);
        chains[CHAIN * size] = buckets[2 * bucket + 1];
        chains[CHAIN * size + 1] = buckets[2 * bucket];
        chains[CHAIN * size++ + 2] = query[place];
        // By the table that is in the cache, so that the loop need not wait for the true count.
        budget -= LEAST_COUNTS[logCounts[bucket]];
      }
    }
    budget = POSTINGS_BUDGET;
    for (let at = 0; at < CHAIN * size; at += CHAIN) {
      if (budget <= 0) return at / CHAIN;
      const live = chains[at + 1];
      const item = chains[at + 2];
      const idf = Math.log(1 + Math.max(0, documents - live + 0.5) / (live + 0.5));
      chains[at + 1] = Math.min(live, budget);
      chains[at + 2] = keyIn(item);
      chains[at + 3] = Math.ceil((POINTS * idf * (k3 + 1) * weightIn(item)) / (k3 + weightIn(item)));
      budget -= live;
    }
    return size;
  }
}
