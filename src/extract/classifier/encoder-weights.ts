import type { NamedWeights } from '../../model/learners/weights.js';

/**
 * For each kind of pair, the weights of the incoming score's logit and of an encoder's evidence. The latter are fitted on four
 * model-labelled sets, with LaBSE and multilingual MiniLM together, and shrunk since the incoming score knows part of the same.
 */
export const defaultEncoderWeights: Record<string, NamedWeights> = {
  sentence: {
    bias: -1.891,
    logit: 0.5,
    background: -0.5167,
    leastSimilarity: 0.9573,
    leastShortfall: -0.06069,
    mostShortfall: -0.04045,
    mostWeakRun: -1.037,
    mostFlatRun: -0.8353,
    mostMutualShare: 1.674,
    mostOneSided: 0.9953,
    mostMargin: -1.337,
    mostMarginRun: -1.335,
    widestMargin: 0.9041,
    edgeMargin: -1.385,
  },
  fragment: {
    bias: -0.299,
    logit: 0.5,
    background: -1.153,
    leastSimilarity: 0.5983,
    leastShortfall: -0.7864,
    mostShortfall: -0.3239,
    mostWeakRun: -1.247,
    mostFlatRun: -0.1287,
    mostMutualShare: 0.8498,
    mostOneSided: 0.7826,
    mostMargin: -2.357,
    mostMarginRun: -0.6564,
    widestMargin: -0.2,
    edgeMargin: -0.4635,
  },
};
