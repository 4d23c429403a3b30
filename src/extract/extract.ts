import type { Model } from '../model/model.js';
import type { DocumentPair, MinedPair } from '../records/pairs.js';
import { type Count, noCount } from '../records/tally.js';
import { analyzePair, Bitext } from './bitext.js';
import { passesFirstLook } from './first-look.js';
import { findFragments } from './fragments/find-fragments.js';
import { Unmined } from './fragments/fragment.js';
import { withoutPartialSentences } from './fragments/partial-sentences.js';
import { alignPages, hasStructure } from './html/align-pages.js';
import { fragmentOptions, pickFragments } from './classifier/fragments.js';
import { ScoredSentences } from './classifier/classify.js';
import { Calibration } from './classifier/calibration.js';
import { type Finding, minedPairOf } from './mined-pair.js';
import { openingsOf } from './openings.js';
import { gapsBetween } from './passages.js';
import { alignPosts } from './posts/align-posts.js';
import { selectPairs } from './select.js';
import { sentenceMethods } from './sentences/methods.js';
import { defaultExtractSettings, type ExtractKind, type ExtractSettings, isJudged } from './settings.js';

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
  return found && !special && named === 'auto' && !settings.judge ? withoutPartialSentences(bitext, found) : found;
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

/** The classifier can raise a pair that its method doubted, so methods propose down to this score. */
const LEAST_PROPOSED = 0.3;

export interface Findings {
  sentences: Finding[];
  fragments: Finding[];
}

export function findPairs(bitext: Bitext, settings: ExtractSettings, count: Count, otherCuts = 0): Findings {
  const wants = (kind: ExtractKind): boolean =>
    settings.extract.includes(kind) || (kind === 'sentences' && settings.extract.includes('passages'));
  const isGuess = !settings.asPublished && needsConfirming(bitext);
  const threshold = isJudged(settings, 'sentence') ? Math.min(LEAST_PROPOSED, settings.threshold) : settings.threshold;
  const found = wants('sentences') || isGuess ? findSentences(bitext, { ...settings, threshold }, count) : [];
  if (!found || (isGuess && found.length === 0)) return { sentences: [], fragments: [] };
  let sentences = wants('sentences') ? found : [];
  if (sentences.length === 0 && !wants('fragments')) return { sentences, fragments: [] };

  const unmined = new Unmined(bitext);
  const judged = new ScoredSentences(unmined, isJudged(settings, 'sentence') ? sentences : [], count);
  if (isJudged(settings, 'sentence')) {
    for (const one of judged.all)
      if (one.fault) count(`dropped.extract.${one.fault}`, 1, () => minedPairOf(bitext, one));
    sentences = judged.all.filter(({ fault }) => !fault);
  } else for (const { source, target } of sentences) unmined.take([source, target]);
  // What two posts leave over is hashtags and loose wording, so its fragments are mined only where nothing else is asked for.
  const isLeftOver = wants('sentences') && bitext.pair.via === 'post' && !settings.asPublished;
  if (!wants('fragments') || isLeftOver) return { sentences, fragments: [] };
  if (!isJudged(settings, 'fragment')) {
    const likely = sentences.filter(({ score }) => score >= settings.threshold);
    return { sentences, fragments: findFragments(bitext, likely, settings, count) };
  }
  const options = fragmentOptions(unmined, judged, count, settings.threshold);
  return { sentences, fragments: pickFragments(unmined, options, otherCuts) };
}

/**
 * The parts of two documents that may translate each other. It keeps no state, and counts what it weighs and finds.
 * Judged pairs are only candidates, which may overlap and may be unlikely: `selectPairs` chooses among them.
 * `otherCuts` more cuts of each fragment are offered where an encoder will score them.
 */
export function extractCandidates(
  model: Model,
  pair: DocumentPair,
  settings: ExtractSettings = defaultExtractSettings,
  count: Count = noCount,
  otherCuts = 0,
): MinedPair[] {
  const texts = analyzePair(model, pair);
  const isOurMethod = settings.sentenceMethod === 'auto' && settings.fragmentMethod === 'best';
  if (isOurMethod && !passesFirstLook(model, pair, texts))
    return (count('dropped.extract.strangers', 1, () => openingsOf(pair, model.id)), []);
  const bitext = new Bitext(model, pair, texts);
  if (bitext.sizes.includes(0)) return [];
  const { sentences, fragments } = findPairs(bitext, settings, count, otherCuts);
  count('sentences', sentences.length);
  count('fragments', fragments.length);
  const pairs = [...sentences, ...fragments].map((finding) => minedPairOf(bitext, finding));
  if (!settings.extract.includes('passages')) return pairs;
  return [...pairs, ...gapsBetween(model, pair, pairs.slice(0, sentences.length))];
}

/** The parts of two documents that translate each other, with no stream around them. */
export function extractPairs(
  model: Model,
  pair: DocumentPair,
  settings: ExtractSettings = defaultExtractSettings,
  count: Count = noCount,
): MinedPair[] {
  return selectPairs(extractCandidates(model, pair, settings, count), new Calibration(), settings, count);
}
