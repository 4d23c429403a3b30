import { withRoom } from '../model/arrays/numeric.js';
import type { Holder, Postings } from './postings.js';
import { keyIn, type Vector, type Vectors, weightIn } from './vectors.js';

/** A query may stress a key a little more than the document does, and gains nothing beyond that. */
const MOST_STRESS = 1.3;
/** A window's own counts are half believed when it has this many documents. */
const HALF_TRUSTED = 30;

type Counts = Pick<Postings<Holder>, 'documents' | 'logCountsOf'>;

const FILTER_WORDS = 1 << 11;

/** A vector's items by their keys. A bit for each key, small enough for the nearest cache, turns most others away. */
class ItemTable {
  items = new Int32Array(0);
  mask = 0;
  private readonly filter = new Int32Array(FILTER_WORDS);

  open(vector: Vector): void {
    this.mask = (2 << (32 - Math.clz32(vector.length))) - 1;
    (this.items = withRoom(this.items, this.mask + 1)).fill(0, 0, this.mask + 1);
    this.filter.fill(0);
  }

  add(item: number): number {
    let slot = keyIn(item) & this.mask;
    while (this.items[slot] !== 0) slot = (slot + 1) & this.mask;
    this.items[slot] = item;
    this.filter[item >>> 21] |= 1 << (item >>> 16);
    return slot;
  }

  /** The slot of the item with the same key, or -1. */
  find(item: number): number {
    const { items, mask } = this;
    for (let slot = keyIn(item) & mask; items[slot] !== 0; slot = (slot + 1) & mask)
      if (keyIn(items[slot] ^ item) === 0) return slot;
    return -1;
  }

  /** Writes the places in `vector` that pass the filter, with no branch to guess, and returns how many. */
  mayHold(vector: Vector, places: Int32Array): number {
    const { filter } = this;
    let size = 0;
    for (let at = 0; at < vector.length; at++) {
      places[size] = at;
      size += (filter[vector[at] >>> 21] >>> (vector[at] >>> 16)) & 1;
    }
    return size;
  }
}

/** Compares one document with several: the mean cosine of each with the other's translation, by tf-idf. */
export class Cosines {
  private readonly own = new ItemTable();
  private readonly query = new ItemTable();
  private idfs = new Float64Array(0);
  private idfsBySlot = new Float64Array(0);
  private found = new Int32Array(0);
  private norm = 0;

  /** `counts` are those of the document's own language, here and in `to`. */
  from(vectors: Vectors, counts: Counts): void {
    const { own, query } = vectors;
    this.norm = this.weigh(vectors, counts);
    this.own.open(own);
    this.query.open(query);
    const bySlot = (this.idfsBySlot = withRoom(this.idfsBySlot, this.own.mask + 1));
    for (let at = 0; at < own.length; at++) bySlot[this.own.add(own[at])] = this.idfs[at];
    for (let at = 0; at < query.length; at++) this.query.add(query[at]);
  }

  to(vectors: Vectors, counts: Counts): number {
    const { own, query } = vectors;
    const norm = this.weigh(vectors, counts);
    const { idfs, idfsBySlot } = this;
    const found = (this.found = withRoom(this.found, Math.max(own.length, query.length) + 1));
    let product = 0;
    for (let n = this.query.mayHold(own, found) - 1; n >= 0; n--) {
      const slot = this.query.find(own[found[n]]);
      if (slot >= 0) product += idfs[found[n]] * productOf(own[found[n]], this.query.items[slot]);
    }
    for (let n = this.own.mayHold(query, found) - 1; n >= 0; n--) {
      const slot = this.own.find(query[found[n]]);
      if (slot >= 0) product += idfsBySlot[slot] * productOf(this.own.items[slot], query[found[n]]);
    }
    return Math.min(1, product / (2 * Math.sqrt(this.norm * norm) + 1e-9));
  }

  /** Leaves each own key's squared idf in `idfs`, and returns the squared norm. Counts and rarities are in sixteenths. */
  private weigh({ own, rarities }: Vectors, counts: Counts): number {
    const { documents } = counts;
    const idfs = (this.idfs = withRoom(this.idfs, own.length));
    const trust = documents / (documents + HALF_TRUSTED);
    const all = 16 * Math.log(documents + 2);
    let norm = 0;
    counts.logCountsOf(own, idfs);
    for (let at = 0; at < own.length; at++) {
      const idf = (trust * (all - idfs[at]) + (1 - trust) * rarities[at]) * 0.0625;
      norm += weightIn(own[at]) * weightIn(own[at]) * (idfs[at] = idf * idf);
    }
    return norm;
  }
}

function productOf(owned: number, asked: number): number {
  return weightIn(owned) * Math.min(weightIn(asked), MOST_STRESS * weightIn(owned));
}
