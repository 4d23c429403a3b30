import type { AnalyzedText } from '../model/analyze.js';
import { IntMap } from '../model/int-map.js';
import { both, otherSide, type Side } from '../model/model.js';
import type { PairSettings } from './settings.js';
import type { Timed } from './time-queue.js';

/** A stem or sound in one language's window. */
class Key {
  /** The documents that hold it, in order of arrival, and how often each does. Some may have left. */
  holders: Indexed[] = [];
  counts: number[] = [];
  live = 0;
  /** The documents and queries that refer to it. */
  uses = 0;
  /** Scratch space: its weight in the document or query being compared. */
  weight = 0;

  constructor(readonly id: number) {}
}

interface Vector {
  keys: Key[];
  weights: Float32Array;
}

/** A document as the index knows it: its own keys, and its translation into the other language's. */
export interface Indexed extends Timed {
  side: Side;
  length: number;
  own: Vector;
  query: Vector;
  /** How rare the model finds each of its own keys, which stands in while the window is too small to tell. */
  rarities: Float32Array;
  stored: boolean;
  /** Scratch space: its BM25 score for the query being run. */
  points: number;
}

export interface Ranked {
  entry: Indexed;
  score: number;
}

/** Words this common say nothing of a document's subject. */
const STOP_FREQUENCY = 3e-3;
const LEAST_PROBABILITY = 0.06;
const SOUND_WEIGHT = 0.5;
/** A query reads its rarest keys first and stops after this many postings, so a busy window costs little more. */
const POSTINGS_BUDGET = 4000;
const RESCORED = 10;
const TIME_PENALTY = 0.15;

const places = new IntMap(1024);
const dampened = (count: number): number => (count <= 1 ? count : 1 + Math.log(count));
const LOGS = Float64Array.from({ length: 4096 }, (_, count) => Math.log(count + 1));
const logOfNext = (count: number): number => (count < LOGS.length ? LOGS[count] : Math.log(count + 1));

/** An incremental BM25 index of both languages' windows. BM25 finds candidates; a symmetric cosine ranks them. */
export class ContentIndex {
  private readonly keys = both(() => new Map<number, Key>());
  private readonly totals = both(() => ({ documents: 0, length: 0 }));

  constructor(private readonly settings: PairSettings) {}

  private vectorOf(side: Side, weights: number[]): Vector {
    const keys = weights.map((_, place) => {
      const id = places.keyAt(place);
      let key = this.keys[side].get(id);
      if (key === undefined) this.keys[side].set(id, (key = new Key(id)));
      key.uses++;
      return key;
    });
    places.clear();
    return { keys, weights: Float32Array.from(weights, dampened) };
  }

  /** Prepares a document to be stored or ranked. It must be released afterwards. */
  describe({ terms, counts }: AnalyzedText, side: Side, when: Timed): Indexed {
    let weights: number[] = [];
    const rarities: number[] = [];
    const add = (key: number, weight: number): number => {
      const place = places.intern(key);
      weights[place] = (weights[place] ?? 0) + weight;
      return place;
    };
    const telling = terms.flatMap((term, index) =>
      term.kind !== 'symbol' && term.frequency < STOP_FREQUENCY ? index : [],
    );
    for (const index of telling) {
      const { stem, sound, frequency, familiarity } = terms[index];
      const rarity = Math.min(6, Math.log(1 + 0.01 / frequency));
      rarities[add(stem, counts[index])] = rarity;
      if (sound !== 0) rarities[add(sound, counts[index] * SOUND_WEIGHT * (0.3 + 2 / (3 + familiarity)))] = rarity;
    }
    const own = this.vectorOf(side, weights);
    weights = [];
    for (const index of telling) {
      const { kind, stem, sound, familiarity, translations, probabilities } = terms[index];
      const unknown = kind === 'number' ? 1 : 3 / (3 + familiarity);
      const most = kind === 'number' ? 0 : Math.min(this.settings.translations, translations.length);
      for (let k = 0; k < most && probabilities[k] >= LEAST_PROBABILITY; k++) {
        add(translations[k], counts[index] * Math.min(1, Math.sqrt(probabilities[k] * 1.5)));
      }
      if (unknown > 0.2) add(stem, counts[index] * unknown);
      if (sound !== 0 && unknown > 0.2) add(sound, counts[index] * SOUND_WEIGHT * unknown);
    }
    const query = this.vectorOf(otherSide(side), weights);
    const { timeMs, sequence } = when;
    return {
      timeMs,
      sequence,
      side,
      length: own.keys.length,
      own,
      query,
      rarities: Float32Array.from(rarities),
      stored: false,
      points: 0,
    };
  }

  store(entry: Indexed): void {
    entry.stored = true;
    this.totals[entry.side].documents++;
    this.totals[entry.side].length += entry.length;
    entry.own.keys.forEach((key, place) => {
      key.holders.push(entry);
      key.counts.push(entry.own.weights[place]);
      key.live++;
    });
  }

  release(entry: Indexed): void {
    if (entry.stored) {
      entry.stored = false;
      this.totals[entry.side].documents--;
      this.totals[entry.side].length -= entry.length;
      for (const key of entry.own.keys) {
        if (--key.live * 2 > key.holders.length) continue;
        key.counts = key.counts.filter((_, at) => key.holders[at].stored);
        key.holders = key.holders.filter((holder) => holder.stored);
      }
    }
    for (const key of entry.own.keys) if (--key.uses === 0) this.keys[entry.side].delete(key.id);
    for (const key of entry.query.keys) if (--key.uses === 0) this.keys[otherSide(entry.side)].delete(key.id);
    // Postings may point here a while longer; they must not keep the vectors alive.
    entry.own = entry.query = { keys: [], weights: (entry.rarities = new Float32Array(0)) };
  }

  private retrieve({ side, query, timeMs }: Indexed): Indexed[] {
    const { k1, k3, b } = this.settings.bm25;
    const { documents, length } = this.totals[otherSide(side)];
    const { windowMs, partners } = this.settings;
    // Sorting packed integers is several times as fast as sorting with a comparator.
    const packed = new Float64Array(query.keys.length);
    let size = 0;
    query.keys.forEach((key, place) => {
      if (key.live > 0) packed[size++] = Math.floor(key.live / query.weights[place]) * 2 ** 22 + place;
    });
    const touched: Indexed[] = [];
    const [fixed, perKey] = [k1 * (1 - b), (k1 * b * documents) / length];
    let budget = POSTINGS_BUDGET;
    for (const item of packed.subarray(0, size).sort()) {
      const place = item % 2 ** 22;
      const { holders, counts, live } = query.keys[place];
      const idf = Math.log(1 + (documents - live + 0.5) / (live + 0.5));
      const weight = (idf * (k3 + 1) * query.weights[place]) / (k3 + query.weights[place]);
      for (let at = holders.length - 1; at >= 0 && budget > 0; at--) {
        const holder = holders[at];
        if (!holder.stored) continue;
        budget--;
        if (Math.abs(holder.timeMs - timeMs) > windowMs) continue;
        if (holder.points === 0) touched.push(holder);
        holder.points += (weight * counts[at]) / (counts[at] + fixed + perKey * holder.length);
      }
      if (budget <= 0) break;
    }
    const wanted = Math.max(RESCORED, partners);
    const best: Indexed[] = [];
    for (const holder of touched) {
      let at = best.length;
      if (at === wanted && holder.points <= best[--at].points) continue;
      for (; at > 0 && best[at - 1].points < holder.points; at--) best[at] = best[at - 1];
      best[at] = holder;
    }
    for (const holder of touched) holder.points = 0;
    return best;
  }

  /** The dot product of a document with the query whose weights lie on the keys, and the document's squared norm. */
  private project({ side, own, rarities }: Indexed): [product: number, norm: number] {
    const { documents } = this.totals[side];
    const trust = documents / (documents + 30);
    const all = logOfNext(documents + 1);
    let [product, norm] = [0, 0];
    for (let place = 0; place < own.keys.length; place++) {
      const key = own.keys[place];
      const idf = trust * (all - logOfNext(key.live)) + (1 - trust) * rarities[place];
      const weight = own.weights[place] * idf;
      norm += weight * weight;
      product += weight * idf * Math.min(key.weight, 1.3 * own.weights[place]);
    }
    return [product, norm];
  }

  private withQuery<T>({ query }: Indexed, act: () => T): T {
    for (let place = 0; place < query.keys.length; place++) query.keys[place].weight = query.weights[place];
    const result = act();
    for (const key of query.keys) key.weight = 0;
    return result;
  }

  /** The document's likeliest partners in the window, best first, with similarities from 0 to 1. */
  rank(entry: Indexed): Ranked[] {
    const candidates = this.retrieve(entry);
    const there = this.withQuery(entry, () => candidates.map((candidate) => this.project(candidate)));
    const ranked = candidates.map((candidate, index) => {
      const [product, norm] = this.withQuery(candidate, () => this.project(entry));
      const cosine = (product + there[index][0]) / (2 * Math.sqrt(norm * there[index][1]) + 1e-9);
      const apart = Math.abs(candidate.timeMs - entry.timeMs) / this.settings.windowMs || 0;
      return { entry: candidate, score: Math.min(1, cosine) * (1 - TIME_PENALTY * Math.sqrt(apart)) };
    });
    return ranked.sort((a, b) => b.score - a.score);
  }
}
