import type { Model } from '../model/model.js';
import type { DocumentPair, MinedPair } from '../records/pairs.js';
import { type Count, noCount } from '../records/tally.js';
import { Bitext } from './bitext.js';
import { findFragments } from './fragments/find-fragments.js';
import { withoutPartialSentences } from './fragments/partial-sentences.js';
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
  const found = find(bitext, settings, count)?.map(({ source, target, score }): Finding => ({
    kind: 'sentence',
    method: special ?? named,
    score,
    source: bitext.tokensOf(0, source),
    target: bitext.tokensOf(1, target),
  }));
  return found && !special && named === 'auto' ? withoutPartialSentences(bitext, found) : found;
}

/** Documents with no more sentences than this between them, whose rivals score this share of what they do. */
const LONE_SENTENCES = 4;
const CROWDED_FIELD = 0.4;

/**
 * Whether two documents were paired on so little that only a whole sentence can confirm them. So it is with posts and
 * pages, and with lone sentences picked from a crowd, of which the best few always share some stretch by chance.
 */
function needsConfirming(bitext: Bitext): boolean {
  const { via, score, signals } = bitext.pair;
  const isCrowded = Math.max(signals.sourceField, signals.targetField) >= CROWDED_FIELD * score;
  return via === 'post' || hasStructure(bitext) || (isCrowded && bitext.sizes[0] + bitext.sizes[1] <= LONE_SENTENCES);
}

/** The parts of two documents that translate each other. It keeps no state, and counts what it weighs and finds. */
export function extractPairs(
  model: Model,
  pair: DocumentPair,
  settings: ExtractSettings = defaultExtractSettings,
  count: Count = noCount,
): MinedPair[] {
  const bitext = new Bitext(model, pair);
  if (bitext.sizes.includes(0)) return [];
  const wantsSentences = settings.extract.includes('sentences');
  const isGuess = needsConfirming(bitext);
  const found = wantsSentences || isGuess ? findSentences(bitext, settings, count) : [];
  if (!found || (isGuess && found.length === 0)) return [];
  const sentences = wantsSentences ? found : [];
  const fragments = settings.extract.includes('fragments') ? findFragments(bitext, sentences, settings, count) : [];
  count('sentences', sentences.length);
  count('fragments', fragments.length);
  return [...sentences, ...fragments].map((finding) => minedPairOf(bitext, finding));
}
