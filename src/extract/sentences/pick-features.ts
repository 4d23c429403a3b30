import { directionsOf, wordPosteriors, wordTable } from '../../model/align/align-words.js';
import { SIDES } from '../../model/model.js';
import { logPoisson } from '../../model/numeric.js';
import type { Bitext } from '../bitext.js';
import type { Bead } from './bead.js';
import { markupFeatures, markupPriors } from './markup.js';

const ALIGNERS = ['model1', 'hmm'] as const;
const OF_ALIGNMENT = 'logProbability aligned alignedRun unalignedRun fertility1 fertility2 fertility3'.split(' ');

/** Smith (2013, 4.2.3): what the ranker and the CRF see of a sentence pair. */
export const pickFeatureNames = [
  ...['bias', 'poisson', 'position', ...Object.keys(markupPriors)],
  ...ALIGNERS.flatMap((aligner) => SIDES.flatMap((side) => OF_ALIGNMENT.map((name) => `${aligner}.${side}.${name}`))),
];

function alignmentShape(partners: ArrayLike<number>, otherLength: number): number[] {
  const fertilities = new Array<number>(otherLength).fill(0);
  const longest = [0, 0];
  let aligned = 0;
  for (let at = 0, run = 0; at < partners.length; at++) {
    const isAligned = partners[at] >= 0;
    run = at > 0 && isAligned === partners[at - 1] >= 0 ? run + 1 : 1;
    longest[Number(!isAligned)] = Math.max(longest[Number(!isAligned)], run);
    if (isAligned) [aligned, fertilities[partners[at]]] = [aligned + 1, Math.min(3, fertilities[partners[at]] + 1)];
  }
  const byFertility = [1, 2, 3].map(
    (wanted) => fertilities.filter((fertility) => fertility === wanted).length / otherLength,
  );
  return [...[aligned, ...longest].map((count) => count / partners.length), ...byFertility];
}

export function pickFeatures(bitext: Bitext, bead: Bead): number[] {
  const table = wordTable(bitext, bitext.tokensOf(0, bead.source), bitext.tokensOf(1, bead.target));
  const { lengths, unlinked } = table;
  // Probabilities are taken relative to the words' frequencies, so that they mean the same in every language.
  const logAlone = SIDES.map((side) =>
    unlinked[side].subarray(0, lengths[side]).reduce((sum, p) => sum + Math.log(p), 0),
  );
  const ofAlignments = ALIGNERS.flatMap((aligner) => {
    const posteriors = wordPosteriors(bitext, table, aligner);
    const { ofSource, ofTarget } = directionsOf(posteriors);
    return [ofSource, ofTarget].flatMap((partners, side) => [
      (posteriors.logLikelihoods[side] - logAlone[side]) / (lengths[side] + 2),
      ...alignmentShape(partners, lengths[1 - side]),
    ]);
  });
  const poisson = logPoisson(lengths[1], lengths[0] * bitext.ratios.tokens) / 3;
  const position = Math.abs((bead.source.start + 0.5) / bitext.sizes[0] - (bead.target.start + 0.5) / bitext.sizes[1]);
  return [1, poisson, position, ...markupFeatures(bitext, bead), ...ofAlignments];
}
