import { directionsOf, wordPosteriors, wordTable } from '../../../model/align/align-words.js';
import { logPoisson } from '../../../model/arrays/numeric.js';
import { type FeatureTable, featuresOfPart } from '../../../model/learners/weights.js';
import { type Both, both, SIDES } from '../../../model/model.js';
import type { Bitext } from '../../bitext.js';
import type { Bead } from '../bead.js';
import { type MarkupEvidence, markupEvidence, markupTable } from '../markup.js';
import type { InducedEvidence, InducedLexicon } from './induced.js';

const ALIGNERS = ['model1', 'hmm'] as const;
/** Ours, so that one penalty suits every weight. */
const POISSON_SCALE = 3;
const INDUCED_SCALE = 10;

/** One side's best alignment to the other. Counts are shares of a sentence's length, as in the thesis. */
interface Alignment {
  logProbability: number;
  aligned: number;
  longest: { aligned: number; unaligned: number };
  /** By fertility, up to 3 or more. */
  fertilities: number[];
}

export interface Pick {
  bitext: Bitext;
  bead: Bead;
  lengths: Both<number>;
  alignments: Record<(typeof ALIGNERS)[number], Both<Alignment>>;
  markup: MarkupEvidence;
  induced: InducedEvidence;
}

const ofAlignment: FeatureTable<Alignment> = {
  logProbability: ({ logProbability }) => logProbability,
  aligned: ({ aligned }) => aligned,
  alignedRun: ({ longest }) => longest.aligned,
  unalignedRun: ({ longest }) => longest.unaligned,
  fertility1: ({ fertilities }) => fertilities[1],
  fertility2: ({ fertilities }) => fertilities[2],
  fertility3: ({ fertilities }) => fertilities[3],
};

/** Smith (2013, 4.2.3): what the ranker and the CRF see of a sentence pair. */
export const pickTable: FeatureTable<Pick> = Object.assign(
  {
    bias: () => 1,
    poisson: ({ lengths, bitext }) => logPoisson(lengths[1], lengths[0] * bitext.ratios.tokens) / POISSON_SCALE,
    position: ({ bead, bitext: { sizes } }) =>
      Math.abs((bead.source.start + 0.5) / sizes[0] - (bead.target.start + 0.5) / sizes[1]),
    inducedSource: ({ induced }) => INDUCED_SCALE * induced.explained[0],
    inducedTarget: ({ induced }) => INDUCED_SCALE * induced.explained[1],
    inducedMissed: ({ induced }) => INDUCED_SCALE * induced.missed,
  } satisfies FeatureTable<Pick>,
  featuresOfPart(markupTable, ({ markup }: Pick) => markup),
  ...ALIGNERS.flatMap((aligner) =>
    SIDES.map((side) =>
      featuresOfPart(ofAlignment, (pick: Pick) => pick.alignments[aligner][side], `${aligner}.${side}.`),
    ),
  ),
);

function alignmentOf(partners: readonly number[], otherLength: number, logProbability: number): Alignment {
  const linksOf = new Array<number>(otherLength).fill(0);
  const longest = { aligned: 0, unaligned: 0 };
  for (let at = 0, run = 0; at < partners.length; at++) {
    const kind = partners[at] >= 0 ? 'aligned' : 'unaligned';
    run = at > 0 && partners[at] >= 0 === partners[at - 1] >= 0 ? run + 1 : 1;
    longest[kind] = Math.max(longest[kind], run / partners.length);
    if (partners[at] >= 0) linksOf[partners[at]]++;
  }
  const fertilities = [0, 0, 0, 0];
  for (const links of linksOf) fertilities[Math.min(3, links)] += 1 / otherLength;
  return {
    logProbability,
    aligned: partners.filter((partner) => partner >= 0).length / partners.length,
    longest,
    fertilities,
  };
}

export function pickOf(bitext: Bitext, bead: Bead, lexicon: InducedLexicon): Pick {
  const table = wordTable(bitext, bitext.tokensOf(0, bead.source), bitext.tokensOf(1, bead.target));
  const { lengths, unlinked } = table;
  // Probabilities are taken relative to the words' frequencies, so that they mean the same in every language.
  const logAlone = both((side) => unlinked[side].subarray(0, lengths[side]).reduce((sum, p) => sum + Math.log(p), 0));
  const [model1, hmm] = ALIGNERS.map((aligner) => {
    const posteriors = wordPosteriors(bitext, table, aligner);
    const { ofSource, ofTarget } = directionsOf(posteriors);
    const gainOf = (side: number): number => (posteriors.logLikelihoods[side] - logAlone[side]) / (lengths[side] + 2);
    return both((side) => alignmentOf([ofSource, ofTarget][side] as number[], lengths[1 - side], gainOf(side)));
  });
  const [markup, induced] = [markupEvidence(bitext, bead), lexicon.evidenceFor(bead)];
  return { bitext, bead, lengths, alignments: { model1, hmm }, markup, induced };
}
