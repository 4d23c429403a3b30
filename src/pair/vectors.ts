import type { AnalyzedText } from '../model/analyze.js';
import { IntMap } from '../model/int-map.js';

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
export const weightIn = (item: number): number => (item & 255) / 16;

/** Words this common say nothing of a document's subject. */
const STOP_FREQUENCY = 3e-3;
const LEAST_PROBABILITY = 0.06;
const SOUND_WEIGHT = 0.5;
const MOST_RARITY = 6;

const places = new IntMap(1024);
const weights: number[] = [];
const rarities: number[] = [];

function add(hash: number, weight: number): number {
  const seen = places.size;
  const place = places.intern(hash & 0xffffff || 1);
  weights[place] = place < seen ? weights[place] + weight : weight;
  return place;
}

function takeVector(): Vector {
  const vector = new Int32Array(places.size);
  for (let place = 0; place < vector.length; place++) {
    const weight = weights[place] <= 1 ? weights[place] : 1 + Math.log(weights[place]);
    vector[place] = (places.keyAt(place) << 8) | Math.min(255, Math.ceil(16 * weight));
  }
  places.clear();
  return vector;
}

/** A word that the lexicon hardly knows is also looked for as it is spelled, and as it sounds. */
export function vectorsOf({ terms, counts }: AnalyzedText, mostTranslations: number): Vectors {
  for (let at = 0; at < terms.length; at++) {
    const { kind, stem, sound, frequency, familiarity } = terms[at];
    if (kind === 'symbol' || frequency >= STOP_FREQUENCY) continue;
    const rarity = Math.ceil(16 * Math.min(MOST_RARITY, Math.log(1 + 0.01 / frequency)));
    rarities[add(stem, counts[at])] = rarity;
    if (sound !== 0) rarities[add(sound, counts[at] * SOUND_WEIGHT * (0.3 + 2 / (3 + familiarity)))] = rarity;
  }
  const own = takeVector();
  for (let at = 0; at < terms.length; at++) {
    const { kind, stem, sound, frequency, familiarity, translations, probabilities } = terms[at];
    if (kind === 'symbol' || frequency >= STOP_FREQUENCY) continue;
    const unknown = kind === 'number' ? 1 : 3 / (3 + familiarity);
    const most = kind === 'number' ? 0 : Math.min(mostTranslations, translations.length);
    for (let k = 0; k < most && probabilities[k] >= LEAST_PROBABILITY; k++) {
      add(translations[k], counts[at] * Math.min(1, Math.sqrt(probabilities[k] * 1.5)));
    }
    if (unknown > 0.2) add(stem, counts[at] * unknown);
    if (sound !== 0 && unknown > 0.2) add(sound, counts[at] * SOUND_WEIGHT * unknown);
  }
  const packed = new Uint8Array(own.length);
  for (let place = 0; place < own.length; place++) packed[place] = rarities[place];
  return { own, query: takeVector(), rarities: packed };
}
