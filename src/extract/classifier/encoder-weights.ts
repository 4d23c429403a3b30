import type { NamedWeights } from '../../../../../q/s4/src/model/learners/weights.js';

/** Written by scripts/fit-classifier.js, which fits them on model-labelled sets, with LaBSE and MiniLM. */
export const defaultEncoderWeights: Record<string, NamedWeights> = {
  sentence: {
    bias: -0.587,
    logit: 0.7841,
    acrossScripts: 1.386,
    background: 0.6034,
    leastShortfall: -0.2036,
    mostWeakRun: -1.122,
    mostFlatRun: -0.5666,
    mostMutualShare: 1.065,
    mostOneSided: 0.8078,
    mostMargin: 0.5398,
    mostMarginRun: -1.2,
    widestMargin: 0.1973,
    edgeMargin: -0.8228,
  },
  fragment: {
    bias: -0.6561,
    logit: 0.44,
    acrossScripts: 1.161,
    background: 0.001923,
    leastShortfall: -0.4207,
    mostWeakRun: -1.29,
    mostFlatRun: -1.076,
    mostMutualShare: 1.701,
    mostOneSided: 0.7673,
    mostMargin: -2.029,
    mostMarginRun: -0.6263,
    widestMargin: 0.05738,
    edgeMargin: -0.02029,
  },
};
