import type { NamedWeights } from '../../model/learners/weights.js';

/** Written by scripts/fit-classifier.js, which fits them on model-labelled sets, with LaBSE and MiniLM. */
export const defaultEncoderWeights: Record<string, NamedWeights> = {
  sentence: {
    bias: -0.3178,
    logit: 0.7029,
    acrossScripts: 1.478,
    background: 0.3612,
    leastShortfall: -0.1675,
    mostWeakRun: -1.188,
    mostFlatRun: -0.6214,
    mostMutualShare: 1.055,
    mostOneSided: 0.791,
    mostMargin: 0.7143,
    mostMarginRun: -1.298,
    widestMargin: 0.06349,
    edgeMargin: -0.7324,
  },
  fragment: {
    bias: -0.3228,
    logit: 0.5332,
    acrossScripts: 1.101,
    background: -0.216,
    leastShortfall: -0.322,
    mostWeakRun: -1.27,
    mostFlatRun: -0.9666,
    mostMutualShare: 1.722,
    mostOneSided: 0.6702,
    mostMargin: -1.385,
    mostMarginRun: -0.5302,
    widestMargin: -0.1356,
    edgeMargin: -0.08269,
  },
};
