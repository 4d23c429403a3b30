import type { ExtractSettings } from '../extract/settings.js';
import type { PairSettings } from '../pair/settings.js';

export interface Preset {
  pair: Partial<PairSettings>;
  extract: Partial<ExtractSettings>;
}

const DAY_MS = 86_400_000;
/** The papers mine all of every document, and those that retrieve documents keep each, however poor. */
const wholeText = { siteMemory: 0, skipReprints: false };
const keepAll = { ...wholeText, minScore: 0, minShareOfBest: 0 };
const quirkPairing = { ...keepAll, windowMs: 7 * DAY_MS, partners: 20, bm25: { k1: 18, k3: 0.54, b: 0.65 } };
const sentences: Partial<ExtractSettings> = { judge: false, asPublished: true, extract: ['sentences'] };
const fragments: Partial<ExtractSettings> = { judge: false, asPublished: true, extract: ['fragments'] };

/** Each paper's method with its own figures. docs/methods.md lists every departure. */
export const presets = {
  /** Munteanu, Fraser and Marcu (2004, section 2). It gives no least probability: any entry of the lexicon counts. */
  'munteanu-2004': {
    pair: { ...keepAll, windowMs: 5 * DAY_MS, partners: 100, translations: 5 },
    extract: {
      ...sentences,
      sentenceMethod: 'classifier',
      filter: { maxLengthRatio: 2, minShare: 0.5, minWords: 1, minProbability: 0.01 },
    },
  },
  /** Munteanu and Marcu (2006, section 2). Its filter drops pairs with "very few" translated words; the figures are ours. */
  'munteanu-2006': {
    pair: { ...keepAll, partners: 20 },
    extract: {
      ...fragments,
      fragmentMethod: 'signal',
      filter: { maxLengthRatio: Infinity, minShare: 0.3, minWords: 3, minProbability: 0.1 },
    },
  },
  /** Quirk, Udupa and Menezes (2007): Model A behind the precise filter of 3.2, and Model B behind the other. */
  'quirk-precise': {
    pair: quirkPairing,
    extract: {
      ...fragments,
      fragmentMethod: 'conditional',
      filter: { maxLengthRatio: 2, minShare: 0.4, minWords: 5, minProbability: 0.125 },
    },
  },
  'quirk-recall': {
    pair: quirkPairing,
    extract: {
      ...fragments,
      fragmentMethod: 'joint',
      filter: { maxLengthRatio: 2, minShare: 0.3, minWords: 2, minProbability: 0.1 },
    },
  },
  /** These two start from documents that are paired already, so our own pairing serves. */
  'cettolo-2010': { pair: wholeText, extract: { ...fragments, fragmentMethod: 'phrase' } },
  'smith-2013': { pair: wholeText, extract: { ...sentences, sentenceMethod: 'crf' } },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof presets;
