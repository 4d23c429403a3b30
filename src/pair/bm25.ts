import { withRoom } from '../model/arrays/numeric.js';
import type { Holder, Postings } from './postings.js';
import type { PairSettings } from './settings.js';
import { type Vector, weightIn } from './vectors.js';

/** A query reads its rarest keys first, and stops after a number of postings that grows far more slowly than the window. */
const budgetFor = (documents: number): number => Math.max(1000, Math.ceil(16 * Math.sqrt(documents)));
/** Points for a BM25 score of 1. They are whole numbers, so that the order in which they are added cannot matter. */
const POINTS = 1024;

const LOG_WEIGHTS = Int32Array.from({ length: 256 }, (_, weight) => 16 * Math.log(Math.max(1, weight) / 16));
/** A key's cost over its weight, as a logarithm in sixteenths, lies from 1 up to this. */
const COSTS = 400;

/** Okapi BM25 (Robertson et al. 1995) over one language's postings. */
export class Bm25 {
  /** By slot, until the next search. */
  points = new Int32Array(0);
  private touched: number[] = [];
  /** The query's keys by cost: the first with each, and the next after each. */
  private readonly firsts = new Int32Array(COSTS);
  private nexts = new Int32Array(0);

  constructor(private readonly settings: Pick<PairSettings, 'bm25' | 'windowMs'>) {}

  /** The slots of the documents that share a key with the query and lie in its window. */
  search(index: Postings<Holder>, query: Vector, timeMs: number): number[] {
    for (const slot of this.touched) this.points[slot] = 0;
    const { windowMs, bm25 } = this.settings;
    const { documents, length, holders, facts, table } = index;
    const points = (this.points = withRoom(this.points, holders.length));
    const touched: number[] = (this.touched = []);
    const fixed = bm25.k1 * (1 - bm25.b);
    const perKey = (bm25.k1 * bm25.b * documents) / length;
    this.orderByCost(index, query);
    const { firsts, nexts } = this;
    let budget = budgetFor(documents);
    for (let cost = 1; cost < COSTS && budget > 0; cost++) {
      for (let place = firsts[cost]; place >= 0 && budget > 0; place = nexts[place]) {
        const row = index.rowOf(query[place]);
        const live = table[row + 1];
        const asked = weightIn(query[place]);
        const idf = Math.log(1 + Math.max(0, documents - live + 0.5) / (live + 0.5));
        const weight = Math.ceil((POINTS * idf * (bm25.k3 + 1) * asked) / (bm25.k3 + asked));
        const count = Math.min(live, budget);
        const postings = index.newest(row, count);
        for (let at = 0; at < count; at++) {
          const slot = postings[at] >>> 8;
          if (Math.abs(facts[2 * slot] - timeMs) > windowMs) continue;
          const held = weightIn(postings[at]);
          if (points[slot] === 0) touched.push(slot);
          points[slot] += 1 + (weight * held) / (held + fixed + perKey * facts[2 * slot + 1]);
        }
        budget -= live;
      }
    }
    return touched;
  }

  /** Puts first the keys with the most weight for the postings that they have. */
  private orderByCost(index: Postings<Holder>, query: Vector): void {
    const firsts = this.firsts.fill(-1);
    const nexts = (this.nexts = withRoom(this.nexts, query.length));
    index.logCountsOf(query, nexts);
    for (let place = query.length - 1; place >= 0; place--) {
      const logCount = nexts[place];
      // The keys that no document has go to 0, with no branch to guess.
      const cost = ((logCount + 255) >> 8) * (100 + logCount - LOG_WEIGHTS[query[place] & 255]);
      nexts[place] = firsts[cost];
      firsts[cost] = place;
    }
  }
}
