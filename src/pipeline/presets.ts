import type { ExtractSettings } from '../extract/settings.js';
import type { PairSettings } from '../pair/settings.js';

export interface Preset {
  pair: Partial<PairSettings>;
  extract: Partial<ExtractSettings>;
}

const DAY_MS = 86_400_000;
/** The papers keep every document they retrieve, however poor, and all of its text. */
const keepAll = { minScore: 0, minShareOfBest: 0, siteMemory: 0, skipReprints: false };
const quirkPairing = { ...keepAll, windowMs: 7 * DAY_MS, partners: 20, bm25: { k1: 18, k3: 0.54, b: 0.65 } };

/** The settings of Munteanu, Fraser and Marcu (2004, section 2) and of Quirk, Udupa and Menezes (2007, 3.2). */
export const presets = {
  'munteanu-2004': {
    pair: { ...keepAll, windowMs: 5 * DAY_MS, partners: 100, translations: 5 },
    // The paper gives no least probability: any entry of the lexicon counts.
    extract: {
      judge: false,
      sentenceMethod: 'classifier',
      filter: { maxLengthRatio: 2, minShare: 0.5, minWords: 1, minProbability: 0.01 },
    },
  },
  'quirk-precise': {
    pair: quirkPairing,
    extract: {
      judge: false,
      sentenceMethod: 'classifier',
      filter: { maxLengthRatio: 2, minShare: 0.4, minWords: 5, minProbability: 0.125 },
    },
  },
  'quirk-recall': {
    pair: quirkPairing,
    extract: {
      judge: false,
      sentenceMethod: 'classifier',
      filter: { maxLengthRatio: 2, minShare: 0.3, minWords: 2, minProbability: 0.1 },
    },
  },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof presets;
