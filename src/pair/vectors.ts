import { IntMap } from '../model/arrays/int-map.js';
import { withRoom } from '../model/arrays/numeric.js';
import { analyzeDocument, type AnalyzedText } from '../model/compare/analyze.js';
import type { Model, Side } from '../model/model.js';
import type { Document } from '../records/document.js';

/** Each item is a key in its high 24 bits and a weight, in sixteenths, in its low 8. */
export type Vector = Int32Array;

/** A document as bags of stems and sounds: its own, and those that its translation would have. */
export interface Vectors {
  own: Vector;
  query: Vector;
  /** How rare the model finds each of its own keys, in sixteenths. It stands in while a window is too small to tell. */
  rarities: Uint8Array;
}

export const keyIn = (item: number): number => item >>> 8;
export const weightIn = (item: number): number => (item & 255) * 0.0625;

/** Words this common say nothing of a document's subject. */
const STOP_FREQUENCY = 3e-3;
const LEAST_PROBABILITY = 0.06;
const SOUND_WEIGHT = 0.5;
const MOST_RARITY = 6;
/** Below this frequency a word has that rarity. */
const RAREST = 0.01 / Math.expm1(MOST_RARITY);

/** Sums weights by key. */
class Bag {
  readonly places = new IntMap(2000);
  private weights = new Float64Array(0);

  /** Empties it, with room for this many keys. */
  open(room: number): void {
    this.places.clear();
    this.weights = withRoom(this.weights, room);
  }

  add(hash: number, weight: number): number {
    const seen = this.places.size;
    const place = this.places.intern(hash & 0xffffff || 1);
    this.weights[place] = place < seen ? this.weights[place] + weight : weight;
    return place;
  }

  writeTo(vector: Vector): Vector {
    const { places, weights } = this;
    for (let place = 0; place < vector.length; place++) {
      const weight = weights[place] <= 1 ? weights[place] : 1 + Math.log(weights[place]);
      vector[place] = (places.keyAt(place) << 8) | Math.min(255, Math.ceil(16 * weight));
    }
    return vector;
  }
}

/** Keeps its working arrays from one text to the next. What it returns is a copy, in one buffer. */
class VectorMaker {
  private readonly own = new Bag();
  private readonly query = new Bag();
  private rarities = new Int32Array(0);

  /** A word that the lexicon hardly knows is also looked for as it is spelled, and as it sounds. */
  make({ table, rows, counts }: AnalyzedText, mostTranslations: number): Vectors {
    const { own, query } = this;
    const { ints, floats } = table;
    own.open(2 * rows.length);
    query.open((2 + Math.min(16, mostTranslations)) * rows.length);
    const rarities = (this.rarities = withRoom(this.rarities, 2 * rows.length));
    for (let n = 0; n < rows.length; n++) {
      const row = rows[n];
      const kind = table.kind(row);
      const frequency = table.frequency(row);
      if (kind === 'symbol' || frequency >= STOP_FREQUENCY) continue;
      const count = counts[n];
      const sound = table.sound(row);
      const doubt = 1 / (3 + table.familiarity(row));
      const rarity = frequency < RAREST ? 16 * MOST_RARITY : Math.ceil(16 * Math.log(1 + 0.01 / frequency));
      rarities[own.add(table.stem(row), count)] = rarity;
      if (sound !== 0) rarities[own.add(sound, count * SOUND_WEIGHT * (0.3 + 2 * doubt))] = rarity;
      const first = table.translationsStart(row);
      const end = kind === 'number' ? first : Math.min(first + 2 * mostTranslations, table.translationsEnd(row));
      for (let at = first; at < end && floats[at + 1] >= LEAST_PROBABILITY; at += 2)
        query.add(ints[at], count * Math.min(1, Math.sqrt(floats[at + 1] * 1.5)));
      const unknown = kind === 'number' ? 1 : 3 * doubt;
      if (unknown <= 0.2) continue;
      query.add(table.stem(row), count * unknown);
      if (sound !== 0) query.add(sound, count * SOUND_WEIGHT * unknown);
    }
    const [owned, asked] = [own.places.size, query.places.size];
    const buffer = new ArrayBuffer(5 * owned + 4 * asked);
    const packed = new Uint8Array(buffer, 4 * (owned + asked));
    for (let place = 0; place < owned; place++) packed[place] = rarities[place];
    return {
      own: own.writeTo(new Int32Array(buffer, 0, owned)),
      query: query.writeTo(new Int32Array(buffer, 4 * owned, asked)),
      rarities: packed,
    };
  }
}

const maker = new VectorMaker();
const madeAhead = new WeakMap<Document, { model: Model; vectors: Vectors }>();

/** Leaves the vectors that another thread has made for the next call of `vectorsOfDocument`. */
export function offerVectors(model: Model, document: Document, vectors: Vectors): void {
  madeAhead.set(document, { model, vectors });
}

export function vectorsOfDocument(model: Model, side: Side, document: Document, mostTranslations: number): Vectors {
  const offered = madeAhead.get(document);
  if (madeAhead.delete(document) && offered!.model === model) return offered!.vectors;
  return maker.make(analyzeDocument(model, side, document), mostTranslations);
}
