import { Lattice, NO_PART } from '../../model/lattice.js';
import { type Both, both, type Side } from '../../model/model.js';
import { WeightSet } from '../../model/weights.js';
import type { Count } from '../../records/tally.js';
import type { Bitext } from '../bitext.js';
import type { ExtractSettings, FilterSettings } from '../settings.js';
import { keyOf, pickGreedily, type ScoredBead } from './bead.js';
import { beadPosteriors, type Choices, featuresNamed, type Part } from './choices.js';
import { defaultWeights } from './default-weights.js';
import { filteredBeads } from './filter.js';
import { markupPriors } from './markup.js';
import { pickFeatureNames, pickFeatures } from './pick-features.js';

/** Each bin of jumps between one pick and the next, with the longest jump that it takes. */
const BINS = { farBack: -4, back: -1, same: 0, next: 1, skipOne: 2, on: 5, farOn: Infinity };
const FARTHEST = 20;

export const rankerWeights = new WeightSet('ranker', pickFeatureNames, { ...defaultWeights.ranker, ...markupPriors });
export const crfWeights = new WeightSet('crf', [...pickFeatureNames, ...Object.keys(BINS), 'distance'], {
  ...defaultWeights.crf,
  ...markupPriors,
});

const distortions: Part[] = Array.from({ length: 2 * FARTHEST + 1 }, (_, at) => {
  const jump = at - FARTHEST;
  const [bin] = Object.entries(BINS).find(([, longest]) => jump <= longest)!;
  return { features: featuresNamed(crfWeights.features, { [bin]: 1, distance: Math.abs(jump - 1) / 10 }) };
});

/** Each sentence of `side` picks one candidate or none. In a chain, the jump from the pick before is scored too. */
function choicesOfSide(size: number, side: Side, candidates: readonly Part[], isChain: boolean): Choices {
  const parts = isChain ? [...distortions] : [];
  const picks = Array.from({ length: size }, (_, n): Part[] => [{ features: [], skips: [side, n] }]);
  for (const part of candidates) picks[(side === 0 ? part.bead!.source : part.bead!.target).start].push(part);
  const lattice = new Lattice();
  let nodes = 1;
  let previous: { node: number; picked?: number }[] = [{ node: 0, picked: -1 }];
  for (const options of picks) {
    previous = options.map((option) => {
      const [part, node] = [parts.push(option) - 1, nodes++];
      const picked = (side === 0 ? option.bead?.target : option.bead?.source)?.start;
      for (const before of previous) {
        const jump = isChain ? picked! - before.picked! : NaN;
        lattice.addArc(
          before.node,
          node,
          part,
          Number.isNaN(jump) ? NO_PART : Math.max(-FARTHEST, Math.min(FARTHEST, jump)) + FARTHEST,
        );
      }
      return { node, picked };
    });
  }
  for (const { node } of previous) lattice.addArc(node, nodes, NO_PART);
  return { lattice, parts };
}

export function pickCandidates(bitext: Bitext, filter?: FilterSettings): Part[] {
  return filteredBeads(bitext, filter).map((bead) => ({ bead, features: pickFeatures(bitext, bead) }));
}

export function pickChoices(bitext: Bitext, candidates: readonly Part[], isChain: boolean): Both<Choices> {
  return both((side) => choicesOfSide(bitext.sizes[side], side, candidates, isChain));
}

/**
 * Posterior decoding in both directions, intersected. With a loss of 1 for a wrong pick and λ for a wrong "none", the
 * least expected loss comes from picking when the posterior passes 1 / (1 + λ): `threshold` is that dial.
 */
function decode(
  bitext: Bitext,
  { filter, threshold }: ExtractSettings,
  count: Count,
  weights: WeightSet,
): ScoredBead[] {
  const candidates = pickCandidates(bitext, filter);
  count('candidates', candidates.length);
  const [forward, backward] = pickChoices(bitext, candidates, weights === crfWeights).map((choices) =>
    beadPosteriors(choices, weights.of(bitext.model)),
  );
  const others = new Map(backward.map((bead) => [keyOf(bead), bead.score]));
  return pickGreedily(
    forward.map((bead) => ({ ...bead, score: Math.min(bead.score, others.get(keyOf(bead))!) })),
    threshold,
  );
}

/** Smith (2013, 4.2.1). */
export function ranker(bitext: Bitext, settings: ExtractSettings, count: Count): ScoredBead[] {
  return decode(bitext, settings, count, rankerWeights);
}

/** Smith (2013, 4.2.2). */
export function crf(bitext: Bitext, settings: ExtractSettings, count: Count): ScoredBead[] {
  return decode(bitext, settings, count, crfWeights);
}
