import type { MinedPair, PairSide } from '../records/pairs.js';
import type { Count } from '../records/tally.js';
import { GAP } from '../text/passage.js';
import type { Calibration } from './classifier/calibration.js';
import { worthOf } from './classifier/fragments.js';
import { passagesAmong } from './passages.js';
import { overlaps } from './sentences/bead.js';
import { type ExtractSettings, isJudged } from './settings.js';

const sharesText = (a: PairSide, b: PairSide): boolean => a.field === b.field && overlaps(a, b);
const worth = ({ score, source, target }: MinedPair): number => worthOf(score, source.text.length + target.text.length);

/**
 * Calibrates the candidates of one document pair, and keeps the likely ones. A fragment goes out only if no sentence pair
 * that holds its words does, and no better cut of it.
 */
export function selectPairs(
  candidates: readonly MinedPair[],
  calibration: Calibration,
  settings: ExtractSettings,
  count: Count,
): MinedPair[] {
  const { threshold, fragmentThreshold = threshold } = settings;
  const isLikely = (pair: MinedPair): boolean => {
    if (!isJudged(settings, pair.kind) || pair.score >= (pair.kind === 'sentence' ? threshold : fragmentThreshold))
      return true;
    return (count('dropped.judge.unlikely', 1, () => pair), false);
  };
  const found = candidates.filter(({ kind }) => kind === 'sentence');
  const sentences = (isJudged(settings, 'sentence') ? calibration.rescore(found) : found).filter(isLikely);
  const fragments = candidates.filter((pair) => pair.kind === 'fragment' && isLikely(pair));
  const kept = new Set<MinedPair>();
  for (const pair of fragments.toSorted((a, b) => worth(b) - worth(a))) {
    const holdsIt = ({ source, target }: MinedPair): boolean =>
      sharesText(source, pair.source) || sharesText(target, pair.target);
    if (sentences.some(holdsIt)) count('dropped.judge.inside-sentence', 1, () => pair);
    else if (isJudged(settings, 'fragment') && [...kept].some(holdsIt)) count('dropped.judge.other-cut', 1, () => pair);
    else kept.add(pair);
  }
  const chosen = fragments.filter((pair) => kept.has(pair));
  if (!settings.extract.includes('passages')) return [...sentences, ...chosen];
  const gaps = candidates.filter(({ method }) => method === GAP);
  const passages = passagesAmong(sentences, gaps, threshold);
  count('passages', passages.length);
  // Passages come first, so that a corpus has each before the sentence pairs that lie inside it.
  return [...passages, ...(settings.extract.includes('sentences') ? sentences : []), ...chosen];
}
