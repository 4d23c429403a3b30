import type { Model } from '../model/model.js';
import type { DocumentPair, MinedPair } from '../records/pairs.js';
import { type Count, noCount } from '../records/tally.js';
import { Bitext } from './bitext.js';
import { type Finding, minedPairOf } from './mined-pair.js';
import { sentenceMethods } from './sentences/methods.js';
import { defaultExtractSettings, type ExtractSettings } from './settings.js';

function findSentences(bitext: Bitext, settings: ExtractSettings, count: Count): Finding[] {
  return sentenceMethods[settings.sentenceMethod](bitext, settings, count).map(({ source, target, score }) => ({
    kind: 'sentence',
    method: settings.sentenceMethod,
    score,
    source: bitext.tokensOf(0, source),
    target: bitext.tokensOf(1, target),
  }));
}

/** The parts of two documents that translate each other. It keeps no state, and counts `candidates` and `sentences`. */
export function extractPairs(
  model: Model,
  pair: DocumentPair,
  settings: ExtractSettings = defaultExtractSettings,
  count: Count = noCount,
): MinedPair[] {
  const bitext = new Bitext(model, pair);
  if (bitext.sizes.includes(0)) return [];
  const sentences = settings.extract.includes('sentences') ? findSentences(bitext, settings, count) : [];
  count('sentences', sentences.length);
  return sentences.map((finding) => minedPairOf(bitext, finding));
}
