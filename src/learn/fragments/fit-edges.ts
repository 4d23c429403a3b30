import { CORNER_FEATURES, type EdgeOptions, SIDE_FEATURES } from '../../extract/fragments/best/edge-options.js';
import { cornerProbabilities } from '../../extract/fragments/best/edges.js';
import { minimize } from '../../model/learners/minimize.js';

/** The ways to place an edge, and the number of the true corner. */
export interface EdgeExample {
  options: EdgeOptions;
  truth: number;
}

function addScaled(
  gradient: Float64Array,
  to: number,
  features: Float32Array,
  row: number,
  width: number,
  scale: number,
): void {
  if (Math.abs(scale) < 1e-4) return;
  for (let k = 0; k < width; k++) gradient[to + k] += scale * features[row * width + k];
}

/** Maximises the likelihood of the true corners, with an L2 pull towards `prior`. */
export function fitEdge(
  examples: readonly EdgeExample[],
  prior: readonly number[],
  penalty: number,
  rounds: number,
): number[] {
  const [sideWidth, cornerWidth] = [SIDE_FEATURES.length, CORNER_FEATURES.length];
  const lossAt = (weights: Float64Array, gradient: Float64Array): number => {
    let loss = 0;
    prior.forEach((weight, k) => {
      gradient[k] = penalty * (weights[k] - weight);
      loss += (penalty * (weights[k] - weight) ** 2) / 2;
    });
    for (const { options, truth } of examples) {
      const errors = cornerProbabilities(options, weights);
      loss -= Math.log(errors[truth] + 1e-7);
      errors[truth]--;
      const columns = options.tokens[1].length;
      const margins = options.tokens.map(({ length }) => new Array<number>(length).fill(0));
      for (let corner = 0; corner < errors.length; corner++) {
        if (errors[corner] === 0) continue;
        margins[0][Math.floor(corner / columns)] += errors[corner];
        margins[1][corner % columns] += errors[corner];
        addScaled(gradient, sideWidth, options.cornerFeatures, corner, cornerWidth, errors[corner]);
      }
      margins.forEach((margin, side) =>
        margin.forEach((error, choice) => addScaled(gradient, 0, options.sideFeatures[side], choice, sideWidth, error)),
      );
    }
    return loss;
  };
  return minimize(lossAt, prior, rounds);
}
