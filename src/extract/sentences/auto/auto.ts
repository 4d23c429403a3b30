import type { Count } from '../../../records/tally.js';
import type { Bitext } from '../../bitext.js';
import { partnershipOf } from '../../partnership.js';
import type { ExtractSettings } from '../../settings.js';
import { pickGreedily, type ScoredBead } from '../bead.js';
import { alignInOrder, measureParallelism } from '../smith/monotonic.js';
import { scoreInContext } from './context.js';
import { proposeBeads } from './propose.js';

const LEAST_ANCHORS = 6;
const LEAST_COVERED = 0.3;
const LEAST_BALANCED = 0.5;
const SURELY_MOVED = 0.9;
const IN_ORDER_SHARE = 0.9;
/** How many unpromising sentence pairs are weighed between strangers, and how many more between sure partners. */
const PATIENCE = { least: 4, more: 24 };

/** On real news nearly every pair of documents that content brought together holds nothing. */
function patienceWith({ pair }: Bitext): number {
  return pair.via === 'content' ? PATIENCE.least + PATIENCE.more * partnershipOf(pair) ** 2 : Infinity;
}

/**
 * Scores beads wherever they stand, by their evidence, rivals and neighbours. Where the sure ones then show the two
 * documents to be one text in one order, the monotonic aligner decides instead, since it can fill the gaps by position.
 */
export function auto(bitext: Bitext, { threshold }: ExtractSettings, count: Count): ScoredBead[] {
  const proposals = proposeBeads(bitext, patienceWith(bitext));
  count('candidates', proposals.length);
  const scored = scoreInContext(bitext, proposals);
  const parallelism = measureParallelism(bitext, scored);
  const { anchors, moved, covered, balanced } = parallelism;
  const isOneText =
    anchors.length >= LEAST_ANCHORS &&
    covered >= LEAST_COVERED &&
    balanced >= LEAST_BALANCED &&
    anchors.length >= IN_ORDER_SHARE * (anchors.length + moved.length);
  return isOneText
    ? pickGreedily(
        [...alignInOrder(bitext, parallelism, count), ...moved.filter(({ score }) => score >= SURELY_MOVED)],
        threshold,
      )
    : pickGreedily(scored, threshold);
}
