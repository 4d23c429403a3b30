import { createCleaner } from '../../clean/cleaner.js';
import { maskPair } from '../../clean/mask.js';
import { extractCandidates } from '../../extract/extract.js';
import type { Model } from '../../model/model.js';
import type { DocumentPair, MinedPair } from '../../records/pairs.js';
import { type Count, countInto, type Tally } from '../../records/tally.js';
import type { MiningSettings } from '../settings.js';

export interface Extracted {
  pairs: MinedPair[];
  tally: Tally;
  /** Some of the pairs that `tally` counts as dropped, each with the name of its count. */
  dropped: { reason: string; pair: MinedPair }[];
}

export interface ExtractorSettings extends MiningSettings {
  /** How many of a document pair's drops come back for each reason; none by default. */
  dropsShown?: number;
}

export type Extractor = (model: Model, documentPair: DocumentPair) => Extracted;

/** Extracts a document pair's candidates, then cleans them. */
export async function createExtractor(settings: ExtractorSettings): Promise<Extractor> {
  const cleaner = await createCleaner(settings.clean);
  const { dropsShown = 0 } = settings;
  return (model, documentPair) => {
    const tally: Tally = {};
    const dropped: Extracted['dropped'] = [];
    const add = countInto(tally);
    const count: Count = (name, amount, pair) => {
      add(name, amount);
      if (pair && tally[name] <= dropsShown)
        dropped.push({ reason: name, pair: maskPair(pair(), settings.clean.mask) });
    };
    const found = extractCandidates(model, documentPair, settings.extract, count);
    return { pairs: found.flatMap((pair) => cleaner.clean(pair, count) ?? []), tally, dropped };
  };
}
