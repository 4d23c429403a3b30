import { type FeatureTable, WeightSet } from '../../../model/learners/weights.js';
import { both, type Side } from '../../../model/model.js';
import type { Count } from '../../../records/tally.js';
import type { Bitext } from '../../bitext.js';
import type { ExtractSettings } from '../../settings.js';
import { scoreInContext } from '../auto/context.js';
import { type Coverage, measureCoverage } from '../auto/coverage.js';
import { evidenceLogit, isMeasurable, lengthDeviation } from '../auto/evidence.js';
import { proposeBeads } from '../auto/propose.js';
import { bandAround, bandLattice, gapsOf, risingChain, type Shape } from '../band.js';
import { type Bead, overlaps, pickGreedily, type ScoredBead, sizeOf } from '../bead.js';
import { defaultWeights } from '../default-weights.js';
import { beadPosteriors, type Choices, featuresNamed, type Part } from './choices.js';

const skipTable: FeatureTable<Pick<Parallelism, 'covered' | 'balanced'> & { tokens: number }> = {
  skipLength: ({ tokens }) => Math.min(tokens, 80) / 20,
  skipShort: ({ tokens }) => 3 / (tokens + 2),
  skipCovered: ({ covered }) => covered,
  skipBalanced: ({ balanced }) => balanced,
};
/** `a` is the source side and `b` the target; `extra` counts the sentences beyond one a side. */
const matchTable: FeatureTable<{
  a: Coverage;
  b: Coverage;
  logit: number;
  deviation: number;
  extra: number;
  isCrossed: boolean;
}> = {
  match: () => 1,
  logit: ({ logit }) => logit / 3,
  highLogit: ({ logit }) => Math.max(0, logit) / 3,
  matched: ({ a, b }) => (a.matched + b.matched) / 20,
  missed: ({ a, b }) => (a.missed + b.missed) / 10,
  gap: ({ a, b }) => (a.gap + b.gap) / 10,
  deviation: ({ deviation }) => Math.min(4, deviation),
  squaredDeviation: ({ deviation }) => Math.min(6, deviation) ** 2 / 4,
  merged: ({ extra }) => Number(extra > 0),
  mergedMore: ({ extra }) => Math.max(0, extra - 1),
  crossed: ({ isCrossed }) => Number(isCrossed),
  weakest: ({ a, b, extra }) => (extra > 0 ? Math.min(a.weakest, b.weakest) : 0),
};

export const monotonicWeights = new WeightSet(
  'monotonic',
  ['afterMatch', ...Object.keys(skipTable), ...Object.keys(matchTable)],
  defaultWeights.monotonic,
);

/** A step has the features of its own table, and no others. */
function featuresBy<Input>(table: FeatureTable<Input>): (input: Input) => number[] {
  const definitions = monotonicWeights.features.map((name) => table[name]);
  return (input) => definitions.map((valueOf) => valueOf?.(input) ?? 0);
}

const [ofSkip, ofMatch] = [featuresBy(skipTable), featuresBy(matchTable)];

const SHAPES: Shape[] = [
  [1, 1],
  [1, 2],
  [2, 1],
  [2, 2],
  [1, 3],
  [3, 1],
  [2, 3],
  [3, 2],
  [1, 4],
  [4, 1],
  [3, 3],
  [1, 5],
  [5, 1],
];
const LONGEST = Math.max(...SHAPES.flat());
const LEAST_POSTERIOR = 0.1;
const HOPELESS_MERGE = -9;
const MARGIN = 1;
const REACH = 12;
const ANCHOR = 0.5;
const WIDEST_MERGED_DEVIATION = 2.5;

/** How parallel a document pair looks, given the beads that are sure and in order. */
export interface Parallelism {
  anchors: ScoredBead[];
  /** The sure beads that are out of that order. */
  moved: ScoredBead[];
  /** The share of the text that they cover. */
  covered: number;
  /** How well the lengths of the gaps between them agree, as they do where the gaps are translations too. */
  balanced: number;
}

export function measureParallelism(bitext: Bitext, scored: readonly ScoredBead[]): Parallelism {
  const sure = pickGreedily(scored, ANCHOR);
  const anchors = risingChain(sure);
  const inOrder = new Set(anchors);
  const moved = sure.filter((bead) => !inOrder.has(bead));
  const lengthsOf = ({ source, target }: Bead): number[] => [
    bitext.charactersIn(0, source) * bitext.ratios.characters,
    bitext.charactersIn(1, target),
  ];
  const [whole] = gapsOf(bitext.sizes, []).map((gap) => lengthsOf(gap)[0] + lengthsOf(gap)[1]);
  let [open, uneven] = [0, 0];
  for (const [source, target] of gapsOf(bitext.sizes, anchors).map(lengthsOf)) {
    open += source + target;
    uneven += Math.abs(source - target);
  }
  // A few anchors prove little, whatever share they cover.
  const trust = anchors.length / (anchors.length + 1.5);
  return {
    anchors,
    moved,
    covered: trust * (1 - open / whole),
    balanced: trust * (1 - uneven / (open + 0.05 * whole)),
  };
}

function matchFeatures(bitext: Bitext, bead: Bead, deviation: number): number[] | undefined {
  const coverage = measureCoverage(bitext, bead.source, bead.target);
  const logit = evidenceLogit(bitext, bead, coverage);
  const [a, b] = coverage;
  const [rows, columns] = [sizeOf(bead.source), sizeOf(bead.target)];
  const extra = rows + columns - 2;
  if (extra > 0 && logit < HOPELESS_MERGE) return undefined;
  return ofMatch({ a, b, logit, deviation, extra, isCrossed: rows > 1 && columns > 1 });
}

/** The band lies around the anchors, so its size is linear in the documents' however long they are. */
export function monotonicChoices(bitext: Bitext, { anchors, covered, balanced }: Parallelism): Choices {
  const parts: Part[] = [{ features: featuresNamed(monotonicWeights.features, { afterMatch: 1 }) }];
  const skips = both((): number[] => []);
  const skip = (side: Side, sentence: number): number => {
    const tokens = sizeOf(bitext.tokensOf(side, { start: sentence, end: sentence + 1 }));
    return (skips[side][sentence] ??=
      parts.push({
        skips: [side, sentence],
        features: ofSkip({ tokens, covered, balanced }),
      }) - 1);
  };
  const match = (bead: Bead): number | undefined => {
    const deviation = Math.abs(lengthDeviation(bitext, bead));
    const isMerged = sizeOf(bead.source) + sizeOf(bead.target) > 2;
    if ((isMerged && deviation > WIDEST_MERGED_DEVIATION) || !isMeasurable(bitext, bead)) return undefined;
    const features = matchFeatures(bitext, bead, deviation);
    return features && parts.push({ bead, features }) - 1;
  };
  return {
    lattice: bandLattice(bandAround(bitext.sizes, anchors, MARGIN, REACH), SHAPES, { match, skip, afterMatch: 0 }),
    parts,
  };
}

/** The share of two beads' text that is in both, if they meet on both sides. */
function agreement(bitext: Bitext, a: Bead, b: Bead): number {
  const shares = both((side) => {
    const [x, y] = side === 0 ? [a.source, b.source] : [a.target, b.target];
    if (!overlaps(x, y)) return 0;
    const shared = bitext.charactersIn(side, { start: Math.max(x.start, y.start), end: Math.min(x.end, y.end) });
    return shared / Math.max(bitext.charactersIn(side, x), bitext.charactersIn(side, y));
  });
  return Math.min(...shares);
}

/** The likeliest beads. Doubt about where one ends is not doubt that it translates, so its variants add to its score. */
export function alignInOrder(bitext: Bitext, parallelism: Parallelism, count: Count): ScoredBead[] {
  const beads = beadPosteriors(monotonicChoices(bitext, parallelism), monotonicWeights.of(bitext.model));
  count('candidates', beads.length);
  const possible = beads.filter(({ score }) => score >= 0.01);
  const byStart = Array.from({ length: bitext.sizes[0] }, (): ScoredBead[] => []);
  for (const bead of possible) byStart[bead.source.start].push(bead);
  return pickGreedily(possible, LEAST_POSTERIOR).map((bead) => {
    const nearby = byStart.slice(Math.max(0, bead.source.start - LONGEST + 1), bead.source.end).flat();
    return {
      ...bead,
      score: Math.min(
        1,
        nearby.reduce((sum, other) => sum + other.score * agreement(bitext, bead, other), 0),
      ),
    };
  });
}

/** The discriminative aligner of Smith (2013, 4.4.2), with first-order features and m:n beads. */
export function monotonic(bitext: Bitext, { threshold }: ExtractSettings, count: Count): ScoredBead[] {
  const parallelism = measureParallelism(bitext, scoreInContext(bitext, proposeBeads(bitext)));
  return pickGreedily(alignInOrder(bitext, parallelism, count), threshold);
}
