import { clamp, dot, sigmoid } from '../../model/arrays/numeric.js';
import { both } from '../../model/model.js';
import type { DocumentPair } from '../../records/pairs.js';
import type { Count } from '../../records/tally.js';
import { alignRuns } from '../align-runs.js';
import type { Bitext } from '../bitext.js';
import { evidenceFeatures, evidenceWeights, isMeasurable } from '../sentences/auto/evidence.js';
import type { Bead, ScoredBead } from '../sentences/bead.js';
import type { ExtractSettings } from '../settings.js';

/** Log-odds for what pairing saw. Seeds hold no authors or hashtags, so these are set by reasoning, not fitted. */
const signalWeights: Record<string, number> = {
  sameAuthor: 2,
  sharedUrl: 1,
  sharedHashtag: 0.3,
  sharedMention: 0.3,
  apart: -1,
};
const BIAS = 1;
/** For each doubling of the pair's similarity over its best rival's. */
const MARGIN_WEIGHT = 1.5;
/** Inside two posts that translate each other, a sentence's place is nearly enough. */
const INSIDE_PRIOR = 6;
/** In posts that do not, a sentence still may be a translation; but an account repeats its stock phrases. */
const ALONE_PRIOR = -2;

function priorOf({ score, signals }: DocumentPair): number {
  const margin = clamp(Math.log2((score + 0.05) / (Math.max(signals.rival, 0.1) + 0.05)), -1.5, 1.5);
  return Object.entries(signalWeights).reduce(
    (sum, [name, weight]) => sum + weight * (signals[name] ?? 0),
    BIAS + MARGIN_WEIGHT * margin,
  );
}

/** The classifier's doubts about joining sentences do not apply to a post, whose author chose its bounds. */
function wholeLogit(bitext: Bitext, whole: Bead): number {
  const features = evidenceFeatures(bitext, whole).map((value, i) =>
    /^(merged|weakest)/.test(evidenceWeights.features[i]) ? 0 : value,
  );
  return dot(evidenceWeights.of(bitext.model), features);
}

/** Judges two posts whole, since their sentences are too short to judge alone, then cuts them into sentence links. */
export function alignPosts(bitext: Bitext, { threshold }: ExtractSettings, count: Count): ScoredBead[] {
  const [source, target] = both((side) => ({ start: 0, end: bitext.sizes[side] }));
  const prior = priorOf(bitext.pair);
  const whole = isMeasurable(bitext, { source, target }) ? sigmoid(wholeLogit(bitext, { source, target }) + prior) : 0;
  const beads = alignRuns(bitext, source, target, INSIDE_PRIOR);
  count('candidates', Math.max(1, beads.length));

  const scored = beads.map(({ logit, ...bead }) => ({
    ...bead,
    score: whole * sigmoid(logit + INSIDE_PRIOR) + (1 - whole) * sigmoid(logit + Math.min(0, prior) + ALONE_PRIOR),
  }));
  const kept = scored.filter(({ score }) => score >= threshold);
  return kept.length > 0 || whole < threshold ? kept : [{ source, target, score: whole }];
}
