import { clamp, dot, sigmoid } from '../../../model/arrays/numeric.js';
import { FeatureSet, featuresOfPart } from '../../../model/learners/weights.js';
import { type Both, both } from '../../../model/model.js';
import type { Bitext } from '../../bitext.js';
import { overlaps, type ScoredBead, sizeOf } from '../bead.js';
import { defaultWeights } from '../default-weights.js';
import { type MarkupEvidence, markupEvidence, markupPriors, markupTable } from '../markup.js';
import type { Proposal } from './propose.js';

interface Surroundings {
  bead: Proposal;
  sizes: Both<number>;
  /** By how much its logit beats those of the beads that want its source and its target, and of itself with other bounds. */
  margins: Both<number>;
  variantMargin: number;
  before: Neighbours;
  after: Neighbours;
  /** How many other sentence pairs the two documents seem to have. */
  others: number;
  documents: ReturnType<typeof standingOf>;
  markup: MarkupEvidence;
}

/** The belief in a bead beside this one on both sides: directly, and within reach. */
interface Neighbours {
  adjacent: number;
  nearby: number;
}

const { min, max } = Math;

/** What a bead's rivals, its neighbours and its two documents add to its own evidence. */
export const contextWeights = new FeatureSet<Surroundings>(
  'context',
  {
    bias: () => 1,
    logit: ({ bead }) => bead.logit / 3,
    highLogit: ({ bead }) => max(0, bead.logit) / 3,
    lead: ({ bead }) => bead.lead,
    lowerMargin: ({ margins }) => min(...margins),
    higherMargin: ({ margins }) => max(...margins),
    beaten: ({ margins }) => min(0, ...margins),
    outgrown: ({ variantMargin }) => clamp(variantMargin, -3, 0),
    merged: ({ bead }) => Number(sizeOf(bead.source) + sizeOf(bead.target) > 2),
    adjacent: ({ before, after }) => max(before.adjacent, after.adjacent),
    bothAdjacent: ({ before, after }) => min(before.adjacent, after.adjacent),
    nearby: ({ before, after }) => max(before.nearby, after.nearby),
    bothNearby: ({ before, after }) => min(before.nearby, after.nearby),
    density: ({ others, sizes }) => Math.sqrt(others / (Math.sqrt(sizes[0] * sizes[1]) + 1)),
    otherMatches: ({ others }) => min(1.5, Math.log1p(others)),
    logSize: ({ sizes }) => Math.log(min(2500, sizes[0] * sizes[1])) / 4,
    atEdge: ({ bead: { source, target }, sizes: [rows, columns] }) =>
      Number(rows + columns > 2 && (source.start + target.start === 0 || source.end + target.end === rows + columns)),
    linked: ({ documents }) => Number(!documents.isByContent),
    documentMargin: ({ documents }) => documents.margin,
    documentField: ({ documents }) => documents.field,
    loneMargin: ({ documents }) => documents.lone * documents.margin,
    loneField: ({ documents }) => documents.lone * documents.field,
    lone: ({ documents }) => documents.lone,
    ...featuresOfPart(markupTable, ({ markup }: Surroundings) => markup),
  },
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

/** Those that follow it (`step` 1) or precede it (-1). */
function neighbours(bead: Proposal, step: number, bySource: Proposal[][], beliefs: Map<Proposal, number>): Neighbours {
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
  return { adjacent, nearby };
}

/** How the two documents stand among their rivals in the window. */
function standingOf({ pair, sizes }: Bitext): { isByContent: boolean; margin: number; field: number; lone: number } {
  const { sourceRival, targetRival, sourceField = 0, targetField = 0 } = pair.signals;
  const isByContent = sourceRival !== undefined && targetRival !== undefined;
  const over = (rival: number): number =>
    isByContent ? clamp(Math.log((pair.score + 0.03) / (rival + 0.03)), -0.5, 1.2) : 0;
  const [margin, field] = [over(Math.max(sourceRival, targetRival)), over((sourceField + targetField) / 2)];
  // When a document is one sentence, its rivals are that sentence's rivals.
  const lone = isByContent ? 2 / (sizes[0] + sizes[1]) : 0;
  return { isByContent, margin, field, lone };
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
  const documents = standingOf(bitext);
  const features = new Map<Proposal, number[]>();
  proposals.forEach((bead, at) => {
    const [before, after] = [-1, 1].map((step) => neighbours(bead, step, index[0], beliefs));
    const own = claimed.slice(bead.source.start, bead.source.end).reduce((sum, belief) => sum + belief);
    const surroundings: Surroundings = {
      bead,
      sizes: bitext.sizes,
      margins: both((side) => clamp(bead.logit - rivals[at][side], -6, 6) / 3),
      variantMargin: bead.logit - rivals[at][2],
      before,
      after,
      others: max(0, matches - own),
      documents,
      markup: markupEvidence(bitext, bead),
    };
    features.set(bead, contextWeights.valuesOf(surroundings));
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
