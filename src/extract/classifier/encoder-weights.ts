import type { NamedWeights } from '../../model/learners/weights.js';

/**
 * For each kind of pair, the weights of the incoming score's logit and of an encoder's evidence. The latter are fitted on four
 * model-labelled sets, with LaBSE and multilingual MiniLM together, and shrunk since the incoming score knows part of the same.
 */
export const defaultEncoderWeights: Record<string, NamedWeights> = {
  sentence: {
    bias: -1.192,
    logit: 0.5,
    background: -0.3577,
    leastShortfall: -0.1368,
    mostWeakRun: -1.16,
    mostFlatRun: -1.079,
    mostMutualShare: 1.808,
    mostOneSided: 1.018,
    mostMargin: -2.218,
    mostMarginRun: -1.208,
    widestMargin: 1.045,
    edgeMargin: -1.408,
  },
  fragment: {
    bias: 0.352,
    logit: 0.5,
    background: -0.9163,
    leastShortfall: -0.9268,
    mostWeakRun: -1.384,
    mostFlatRun: -0.4316,
    mostMutualShare: 0.8043,
    mostOneSided: 0.713,
    mostMargin: -2.972,
    mostMarginRun: -0.6362,
    widestMargin: -0.1242,
    edgeMargin: -0.4927,
  },
};
