import { both } from '../../model/model.js';
import { clamp, dot, sigmoid } from '../../model/numeric.js';
import { WeightSet } from '../../model/weights.js';
import type { Bitext } from '../bitext.js';
import { overlaps, type ScoredBead, sizeOf } from './bead.js';
import { defaultWeights } from './default-weights.js';
import { markupFeatures, markupPriors } from './markup.js';
import type { Proposal } from './propose.js';

/** What a bead's rivals, its neighbours and its two documents add to its own evidence. */
export const contextWeights = new WeightSet(
  'context',
  [
    ...`bias logit highLogit lead lowerMargin higherMargin beaten outgrown merged adjacent bothAdjacent nearby bothNearby density
    otherMatches logSize atEdge linked documentMargin documentField loneMargin loneField lone`.split(/\s+/),
    ...Object.keys(markupPriors),
  ],
  { ...defaultWeights.context, ...markupPriors },
);

/** Below this a bead has no chance, whatever stands around it; it is also what "no rival" counts as. */
const HOPELESS = -8;
const REACH = 4;
/** A neighbour is believed a little more than its own evidence allows, since it has this bead for a neighbour. */
const BENEFIT = 1;
const LEAD_BENEFIT = 3;

function indexBySentence(bitext: Bitext, proposals: readonly Proposal[]): Proposal[][][] {
  const index = both((side) => Array.from({ length: bitext.sizes[side] }, (): Proposal[] => []));
  for (const proposal of proposals) {
    for (let n = proposal.source.start; n < proposal.source.end; n++) index[0][n].push(proposal);
    for (let n = proposal.target.start; n < proposal.target.end; n++) index[1][n].push(proposal);
  }
  return index;
}

/** The best logits of the beads that want its source, that want its target, and that are it with other bounds. */
function rivalsOf(bead: Proposal, index: Proposal[][][]): [source: number, target: number, variant: number] {
  const best: [number, number, number] = [HOPELESS, HOPELESS, HOPELESS];
  [bead.source, bead.target].forEach(({ start, end }, side) => {
    for (let n = start; n < end; n++) {
      for (const other of index[side][n]) {
        const kind = overlaps(other.source, bead.source) && overlaps(other.target, bead.target) ? 2 : side;
        if (other !== bead && other.logit > best[kind]) best[kind] = other.logit;
      }
    }
  });
  return best;
}

/** The belief in a bead that follows (`step` 1) or precedes (-1) this one on both sides: directly, and within reach. */
function neighbours(
  bead: Proposal,
  step: number,
  bySource: Proposal[][],
  beliefs: Map<Proposal, number>,
): [number, number] {
  let [adjacent, nearby] = [0, 0];
  const from = step > 0 ? bead.source.end : bead.source.start - 1;
  for (let n = from; Math.abs(n - from) < REACH && bySource[n]; n += step) {
    for (const other of bySource[n]) {
      const [first, second] = step > 0 ? [bead, other] : [other, bead];
      const [down, across] = [second.source.start - first.source.end, second.target.start - first.target.end];
      if (down < 0 || across < 0 || across >= REACH) continue;
      if (down + across === 0) adjacent = Math.max(adjacent, beliefs.get(other)!);
      nearby = Math.max(nearby, beliefs.get(other)! / (1 + 0.15 * (down + across)));
    }
  }
  return [adjacent, nearby];
}

function documentFeatures({ pair, sizes }: Bitext): number[] {
  const { sourceRival, targetRival, sourceField = 0, targetField = 0 } = pair.signals;
  const isByContent = sourceRival !== undefined && targetRival !== undefined;
  const over = (rival: number): number =>
    isByContent ? clamp(Math.log((pair.score + 0.03) / (rival + 0.03)), -0.5, 1.2) : 0;
  const [margin, field] = [over(Math.max(sourceRival, targetRival)), over((sourceField + targetField) / 2)];
  // When a document is one sentence, its rivals are that sentence's rivals.
  const lone = isByContent ? 2 / (sizes[0] + sizes[1]) : 0;
  return [Number(!isByContent), margin, field, lone * margin, lone * field, lone];
}

/** The features of each proposal that has any hope. */
export function contextFeatures(bitext: Bitext, all: readonly Proposal[]): Map<Proposal, number[]> {
  const proposals = all.filter(({ logit }) => logit > HOPELESS);
  const index = indexBySentence(bitext, proposals);
  const rivals = proposals.map((proposal) => rivalsOf(proposal, index));
  const beliefs = new Map<Proposal, number>();
  proposals.forEach((proposal, at) => {
    const [source, target] = rivals[at];
    const benefit = BENEFIT + LEAD_BENEFIT * proposal.lead;
    beliefs.set(proposal, sigmoid(proposal.logit + benefit - Math.log1p(Math.exp(Math.max(source, target) + benefit))));
  });
  const claimed = index[0].map((row) => row.reduce((most, proposal) => Math.max(most, beliefs.get(proposal)!), 0));
  const matches = claimed.reduce((sum, belief) => sum + belief, 0);
  const [rows, columns] = bitext.sizes;
  const ofDocuments = documentFeatures(bitext);
  const features = new Map<Proposal, number[]>();
  proposals.forEach((proposal, at) => {
    const { source, target, logit, lead } = proposal;
    const margins = both((side) => clamp(logit - rivals[at][side], -6, 6) / 3);
    const [before, after] = [-1, 1].map((step) => neighbours(proposal, step, index[0], beliefs));
    const others = Math.max(0, matches - claimed.slice(source.start, source.end).reduce((sum, belief) => sum + belief));
    const atEdge = (source.start === 0 && target.start === 0) || (source.end === rows && target.end === columns);
    features.set(proposal, [
      1,
      logit / 3,
      Math.max(0, logit) / 3,
      lead,
      Math.min(...margins),
      Math.max(...margins),
      Math.min(0, ...margins),
      clamp(logit - rivals[at][2], -3, 0),
      Number(sizeOf(source) + sizeOf(target) > 2),
      Math.max(before[0], after[0]),
      Math.min(before[0], after[0]),
      Math.max(before[1], after[1]),
      Math.min(before[1], after[1]),
      Math.sqrt(others / (Math.sqrt(rows * columns) + 1)),
      Math.min(1.5, Math.log1p(others)),
      Math.log(Math.min(2500, rows * columns)) / 4,
      Number(atEdge && rows + columns > 2),
      ...ofDocuments,
      ...markupFeatures(bitext, proposal),
    ]);
  });
  return features;
}

export function scoreInContext(bitext: Bitext, proposals: readonly Proposal[]): ScoredBead[] {
  const weights = contextWeights.of(bitext.model);
  return Array.from(contextFeatures(bitext, proposals), ([{ source, target }, features]) => ({
    source,
    target,
    score: sigmoid(dot(weights, features)),
  }));
}
