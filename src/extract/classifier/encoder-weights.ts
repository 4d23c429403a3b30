import type { NamedWeights } from '../../model/learners/weights.js';

/** Written by scripts/fit-classifier.js, which fits them on model-labelled sets, with LaBSE and MiniLM. */
export const defaultEncoderWeights: Record<string, NamedWeights> = {
  sentence: {
    bias: -0.6229,
    logit: 0.7846,
    acrossScripts: 1.275,
    background: 0.5799,
    leastShortfall: -0.2055,
    mostWeakRun: -1.12,
    mostFlatRun: -0.565,
    mostMutualShare: 1.071,
    mostOneSided: 0.8121,
    mostMargin: 0.5334,
    mostMarginRun: -1.202,
    widestMargin: 0.2207,
    edgeMargin: -0.832,
  },
  fragment: {
    bias: -0.6623,
    logit: 0.4381,
    acrossScripts: 0.4613,
    background: 0.1453,
    leastShortfall: -0.3849,
    mostWeakRun: -1.221,
    mostFlatRun: -1.145,
    mostMutualShare: 1.683,
    mostOneSided: 0.7571,
    mostMargin: -2.197,
    mostMarginRun: -0.5789,
    widestMargin: 0.04762,
    edgeMargin: -0.008347,
  },
};
