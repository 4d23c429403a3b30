import { clamp } from '../../../model/arrays/numeric.js';
import { Lattice, NO_PART } from '../../../model/learners/lattice.js';
import { FeatureSet, WeightSet } from '../../../model/learners/weights.js';
import { type Both, both, type Side } from '../../../model/model.js';
import type { Count } from '../../../records/tally.js';
import type { Bitext } from '../../bitext.js';
import type { ExtractSettings, FilterSettings } from '../../settings.js';
import { keyOf, type ScoredBead } from '../bead.js';
import { defaultWeights } from '../default-weights.js';
import { markupPriors } from '../markup.js';
import { filteredBeads } from '../munteanu/filter.js';
import { beadPosteriors, type Choices, featuresNamed, type Part } from './choices.js';
import { InducedLexicon } from './induced.js';
import { pickOf, pickTable } from './pick-features.js';

/** Ours: each bin of jumps from one pick to the next, with the longest jump that it takes; and the longest that counts. */
const BINS = { farBack: -4, back: -1, same: 0, next: 1, skipOne: 2, on: 5, farOn: Infinity };
const FARTHEST = 20;
/** Ours: a pick is remembered across this many sentences that pick nothing, which keeps the chain's size linear. */
const MEMORY = 8;

export const rankerWeights = new FeatureSet('ranker', pickTable, { ...defaultWeights.ranker, ...markupPriors });
/**
 * Not `crf`, under which release 0.1 kept weights for a chain that forgot its place at every null. `afterNull` and `first`
 * take up that picks come in runs, which would otherwise be put down to the jumps, and reward them all.
 */
export const crfWeights = new WeightSet(
  'chain',
  [...rankerWeights.features, ...Object.keys(BINS), 'distance', 'afterNull', 'first'],
  { ...defaultWeights.chain, ...markupPriors },
);

/** The parts that score a step: each jump, directly and then after a null, and last a pick with none to jump from. */
const steps: Part[] = [
  ...[0, 1].flatMap((afterNull) =>
    Array.from({ length: 2 * FARTHEST + 1 }, (_, at) => {
      const jump = at - FARTHEST;
      const [bin] = Object.entries(BINS).find(([, longest]) => jump <= longest)!;
      return { [bin]: 1, distance: Math.abs(jump - 1) / 10, afterNull };
    }),
  ),
  { first: 1 },
].map((values) => ({ features: featuresNamed(crfWeights.features, values) }));

/** Where the chain stands after a sentence: its last pick, if it has one in mind, and the nulls since. */
interface State {
  node: number;
  picked?: number;
  nulls: number;
}

function stepFrom({ picked, nulls }: State, to: number): number {
  if (picked === undefined) return steps.length - 1;
  return clamp(to - picked, -FARTHEST, FARTHEST) + FARTHEST + (nulls > 0 ? 2 * FARTHEST + 1 : 0);
}

/** Each sentence of `side` picks one candidate or none. In a chain, the jump from the last pick is scored too. */
function choicesOfSide(size: number, side: Side, candidates: readonly Part[], isChain: boolean): Choices {
  const parts = isChain ? [...steps] : [];
  const options = Array.from({ length: size }, (): Part[] => []);
  for (const part of candidates) options[(side === 0 ? part.bead!.source : part.bead!.target).start].push(part);
  const lattice = new Lattice();
  let nodes = 1;
  let states: State[] = [{ node: 0, nulls: 0 }];
  for (const [sentence, picks] of options.entries()) {
    const none = parts.push({ features: [], skips: [side, sentence] }) - 1;
    const forgotten: State = { node: nodes++, nulls: 0 };
    const next = [forgotten];
    for (const { node, picked, nulls } of states) {
      const isKept = isChain && picked !== undefined && nulls < MEMORY;
      if (isKept) next.push({ node: nodes++, picked, nulls: nulls + 1 });
      lattice.addArc(node, (isKept ? next.at(-1)! : forgotten).node, none);
    }
    for (const pick of picks) {
      const [part, node] = [parts.push(pick) - 1, nodes++];
      const picked = (side === 0 ? pick.bead!.target : pick.bead!.source).start;
      for (const before of states)
        lattice.addArc(before.node, node, part, isChain ? stepFrom(before, picked) : NO_PART);
      next.push({ node, picked, nulls: 0 });
    }
    states = next;
  }
  for (const { node } of states) lattice.addArc(node, nodes, NO_PART);
  return { lattice, parts };
}

export function pickCandidates(bitext: Bitext, filter?: FilterSettings): Part[] {
  const lexicon = new InducedLexicon(bitext);
  return filteredBeads(bitext, filter).map((bead) => ({
    bead,
    features: rankerWeights.valuesOf(pickOf(bitext, bead, lexicon)),
  }));
}

export function pickChoices(bitext: Bitext, candidates: readonly Part[], isChain: boolean): Both<Choices> {
  return both((side) => choicesOfSide(bitext.sizes[side], side, candidates, isChain));
}

/**
 * Minimum-risk decoding (Smith 2013, 4.3.2). A wrong pick loses 1 and a wrong null loses λ, so a sentence takes its likeliest
 * partner τ if 1 - P(τ) < λ (1 - P(null)).
 */
export function leastRisk(posteriors: readonly ScoredBead[], side: Side, nullLoss: number): ScoredBead[] {
  const bySentence = new Map<number, { best: ScoredBead; any: number }>();
  for (const bead of posteriors) {
    const sentence = (side === 0 ? bead.source : bead.target).start;
    const { best, any } = bySentence.get(sentence) ?? { best: bead, any: 0 };
    bySentence.set(sentence, { best: bead.score > best.score ? bead : best, any: any + bead.score });
  }
  return [...bySentence.values()].filter(({ best, any }) => 1 - best.score < nullLoss * any).map(({ best }) => best);
}

/** Both directions, intersected. λ is set so that a sentence with one candidate takes it from a posterior of `threshold`. */
function decode(
  bitext: Bitext,
  { filter, threshold }: ExtractSettings,
  count: Count,
  weights: WeightSet,
): ScoredBead[] {
  const candidates = pickCandidates(bitext, filter);
  count('candidates', candidates.length);
  const choices = pickChoices(bitext, candidates, weights === crfWeights);
  const [forward, backward] = both((side) =>
    leastRisk(beadPosteriors(choices[side], weights.of(bitext.model)), side, (1 - threshold) / threshold),
  );
  const others = new Map(backward.map((bead) => [keyOf(bead), bead.score]));
  return forward
    .filter((bead) => others.has(keyOf(bead)))
    .map((bead) => ({ ...bead, score: Math.min(bead.score, others.get(keyOf(bead))!) }));
}

/** Smith (2013, 4.2.1). */
export function ranker(bitext: Bitext, settings: ExtractSettings, count: Count): ScoredBead[] {
  return decode(bitext, settings, count, rankerWeights);
}

/** Smith (2013, 4.2.2). */
export function crf(bitext: Bitext, settings: ExtractSettings, count: Count): ScoredBead[] {
  return decode(bitext, settings, count, crfWeights);
}
