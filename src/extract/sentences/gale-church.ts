import type { Count } from '../../records/tally.js';
import type { Bitext } from '../bitext.js';
import type { ExtractSettings } from '../settings.js';
import { alignInBand, bandAround, type Shape } from './band.js';
import { type Bead, beadAt, pickGreedily, type ScoredBead, shifted, sizeOf } from './bead.js';

/** Gale and Church (1993): the priors of table 5, by the number of sentences in the bead, and the variance a character. */
const SHAPES: Shape[] = [
  [1, 1],
  [1, 2],
  [2, 1],
  [2, 2],
];
const PRIORS = [0, 0.0099 / 2, 0.89, 0.089 / 2, 0.011];
const VARIANCE = 6.8;
/** Ours: how far from the diagonal a bead may lie, and the deviation past which it is not weighed. */
const REACH = 50;
const HOPELESS = 5;

/** log P(|z| > deviation) for a normal z, from the logistic approximation of Bowling et al. (2009). */
function logTail(deviation: number): number {
  return Math.LN2 - Math.log1p(Math.exp(0.07056 * deviation ** 3 + 1.5976 * deviation));
}

/** Aligns two runs of sentences by their lengths in characters alone. */
export function alignByLength(bitext: Bitext, runs: Bead, threshold: number, count: Count): ScoredBead[] {
  const { characters } = bitext.ratios;
  const scale = Math.max(1, 1 / characters);
  let candidates = 0;
  const logScoreOf = (within: Bead): number | undefined => {
    const { source, target } = shifted(within, runs);
    if (!bitext.isStretch(0, source) || !bitext.isStretch(1, target)) return undefined;
    const [expected, actual] = [
      bitext.charactersIn(0, source) * characters * scale,
      bitext.charactersIn(1, target) * scale,
    ];
    const deviation = Math.abs(actual - expected) / Math.sqrt((VARIANCE * (expected + actual)) / 2);
    if (deviation > HOPELESS) return undefined;
    candidates++;
    return Math.log(PRIORS[sizeOf(source) + sizeOf(target)]) + logTail(deviation);
  };
  const beads = alignInBand(
    bandAround([sizeOf(runs.source), sizeOf(runs.target)], [], 0, REACH),
    SHAPES,
    logScoreOf,
    Math.log(PRIORS[1]),
  );
  count('candidates', candidates);
  return pickGreedily(beads, threshold).map((bead) => ({ ...shifted(bead, runs), score: bead.score }));
}

/** It takes the documents to be translations, so it suits only those that are. */
export function galeChurch(bitext: Bitext, { threshold }: ExtractSettings, count: Count): ScoredBead[] {
  return alignByLength(bitext, beadAt(0, 0, ...bitext.sizes), threshold, count);
}
