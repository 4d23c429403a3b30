import { WeightSet } from '../../../model/learners/weights.js';
import { both, type Model } from '../../../model/model.js';
import type { SpanPair } from '../fragment.js';
import type { Beliefs } from './beliefs.js';
import { defaultFragmentWeights } from './default-weights.js';
import { CORNER_FEATURES, type Edge, type EdgeOptions, edgeOptions, outermost, SIDE_FEATURES } from './edge-options.js';

export const EDGES: readonly Edge[] = [-1, 1];
const [startWeights, endWeights] = ['fragmentStart', 'fragmentEnd'].map(
  (name) => new WeightSet(name, [...SIDE_FEATURES, ...CORNER_FEATURES], defaultFragmentWeights[name]),
);

export function edgeWeights(edge: Edge): WeightSet {
  return edge < 0 ? startWeights : endWeights;
}

/** The probability of each corner under a log-linear model. */
export function cornerProbabilities(
  { tokens, sideFeatures, cornerFeatures }: EdgeOptions,
  weights: ArrayLike<number>,
): Float64Array {
  const [sideWidth, cornerWidth] = [SIDE_FEATURES.length, CORNER_FEATURES.length];
  const [rows, columns] = both((side) =>
    tokens[side].map((_, choice) => {
      let score = 0;
      for (let k = 0; k < sideWidth; k++) score += weights[k] * sideFeatures[side][choice * sideWidth + k];
      return score;
    }),
  );
  const scores = new Float64Array(rows.length * columns.length);
  let best = -Infinity;
  for (let row = 0, corner = 0; row < rows.length; row++) {
    for (let column = 0; column < columns.length; column++, corner++) {
      let score = rows[row] + columns[column];
      for (let k = 0; k < cornerWidth; k++) score += weights[sideWidth + k] * cornerFeatures[corner * cornerWidth + k];
      if ((scores[corner] = score) > best) best = score;
    }
  }
  let total = 0;
  for (let corner = 0; corner < scores.length; corner++)
    total += scores[corner] = scores[corner] < best - 15 ? 0 : Math.exp(scores[corner] - best);
  for (let corner = 0; corner < scores.length; corner++) scores[corner] /= total;
  return scores;
}

/** Where one edge of a fragment may truly lie. */
export class EdgeBelief {
  readonly options: EdgeOptions;
  private readonly probabilities: Float64Array;

  constructor(
    beliefs: Beliefs,
    spans: SpanPair,
    readonly edge: Edge,
    model: Model = beliefs.unmined.bitext.model,
  ) {
    this.options = edgeOptions(beliefs, spans, edge);
    this.probabilities = cornerProbabilities(this.options, edgeWeights(edge).of(model));
  }

  /** If the edge were at these tokens: by how many tokens it is expected to reach too far, and to fall short. */
  errorsAt(source: number, target: number): { excess: number; shortfall: number; exact: number } {
    const { probabilities, edge } = this;
    const [rows, columns] = this.options.tokens;
    let [excess, shortfall, exact] = [0, 0, 0];
    for (let row = 0, corner = 0; row < rows.length; row++) {
      const down = (source - rows[row]) * edge;
      for (let column = 0; column < columns.length; column++, corner++) {
        const across = (target - columns[column]) * edge;
        // A side that falls short leaves the other side's last words untranslated.
        const short = Math.max(0, -down, -across);
        excess += probabilities[corner] * (down + across + 2 * short);
        shortfall += probabilities[corner] * 2 * short;
        if (down === 0 && across === 0) exact = probabilities[corner];
      }
    }
    return { excess, shortfall, exact };
  }

  /** The spans with this edge at the likely corner of least expected loss. */
  trim(spans: SpanPair): SpanPair {
    const { probabilities, edge } = this;
    const [rows, columns] = this.options.tokens;
    const least = LIKELY_SHARE * probabilities.reduce((a, b) => Math.max(a, b), 0);
    let best = { loss: Infinity, tokens: both((side) => outermost(spans, side, edge)) };
    probabilities.forEach((probability, corner) => {
      if (probability < least) return;
      const tokens: [number, number] = [rows[Math.floor(corner / columns.length)], columns[corner % columns.length]];
      const { excess, shortfall } = this.errorsAt(...tokens);
      const loss = excess + SHORTFALL_COST * shortfall - EXACT_BONUS * probability;
      if (loss < best.loss) best = { loss, tokens };
    });
    return both((side) =>
      edge < 0
        ? { start: best.tokens[side], end: spans[side].end }
        : { start: spans[side].start, end: best.tokens[side] + 1 },
    );
  }
}

const LIKELY_SHARE = 0.15;
/** A word left out costs less than a wrong word let in. */
const SHORTFALL_COST = 0.3;
const EXACT_BONUS = 1;
