import type { Model } from '../model/model.js';
import type { DocumentPair, MinedPair } from '../records/pairs.js';
import { type Count, noCount } from '../records/tally.js';
import { Bitext } from './bitext.js';
import { alignPages, hasStructure } from './html/align-pages.js';
import { type Finding, minedPairOf } from './mined-pair.js';
import { alignPosts } from './posts/align-posts.js';
import { sentenceMethods } from './sentences/methods.js';
import { defaultExtractSettings, type ExtractSettings } from './settings.js';

/** `auto` uses what pairing saw of two posts, and the structure of two pages. Nothing at all comes of a rejected pair. */
function findSentences(bitext: Bitext, settings: ExtractSettings, count: Count): Finding[] | undefined {
  const named = settings.sentenceMethod;
  const special =
    named !== 'auto' ? undefined : bitext.pair.via === 'post' ? 'post' : hasStructure(bitext) ? 'structure' : undefined;
  const find = special ? { post: alignPosts, structure: alignPages }[special] : sentenceMethods[named];
  return find(bitext, settings, count)?.map(({ source, target, score }) => ({
    kind: 'sentence',
    method: special ?? named,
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
  if (!sentences) return [];
  count('sentences', sentences.length);
  return sentences.map((finding) => minedPairOf(bitext, finding));
}
