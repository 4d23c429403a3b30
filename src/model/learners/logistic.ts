import { sigmoid } from '../arrays/numeric.js';

export interface Example {
  features: ArrayLike<number>;
  label: boolean;
  weight?: number;
  /** Log-odds that are known already, and added to what the features give. */
  offset?: number;
}

/** Solves `matrix · x = vector` for a positive definite matrix of which the lower half is filled (Cholesky), in place. */
function solve(matrix: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * size + j];
      for (let k = 0; k < j; k++) sum -= matrix[i * size + k] * matrix[j * size + k];
      matrix[i * size + j] = i === j ? Math.sqrt(sum) : sum / matrix[j * size + j];
    }
    for (let k = 0; k < i; k++) vector[i] -= matrix[i * size + k] * vector[k];
    vector[i] /= matrix[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) vector[i] -= matrix[k * size + i] * vector[k];
    vector[i] /= matrix[i * size + i];
  }
  return vector;
}

/**
 * Maximum entropy for two classes, by Newton's method. The L2 penalty pulls towards `prior` rather than zero, so with
 * few examples the result stays near weights that are known to work.
 */
export function fitLogistic(examples: readonly Example[], prior: readonly number[], penalty: number): number[] {
  const size = prior.length;
  let best = { loss: Infinity, weights: [...prior] };
  let weights = [...prior];
  for (let round = 0; round < 40; round++) {
    const gradient = Float64Array.from(weights, (weight, i) => penalty * (weight - prior[i]));
    const curvature = new Float64Array(size * size);
    for (let i = 0; i < size; i++) curvature[i * size + i] = penalty;
    let loss = gradient.reduce((sum, pull) => sum + (pull * pull) / (2 * penalty), 0);
    for (const { features, label, weight = 1, offset = 0 } of examples) {
      let logit = offset;
      for (let i = 0; i < size; i++) logit += weights[i] * features[i];
      const probability = sigmoid(logit);
      const against = label ? -logit : logit;
      loss += weight * (Math.max(against, 0) + Math.log1p(Math.exp(-Math.abs(against))));
      const error = weight * (probability - Number(label));
      const bend = weight * probability * (1 - probability);
      for (let i = 0; i < size; i++) {
        if (features[i] === 0) continue;
        gradient[i] += error * features[i];
        if (bend < 1e-4) continue;
        for (let j = 0, scaled = bend * features[i]; j <= i; j++) curvature[i * size + j] += scaled * features[j];
      }
    }
    if (!(loss <= best.loss)) {
      weights = weights.map((weight, i) => (weight + 3 * best.weights[i]) / 4);
      continue;
    }
    const gained = best.loss - loss;
    best = { loss, weights };
    if (gained < 1e-4 * loss) break;
    const step = solve(curvature, gradient);
    weights = weights.map((weight, i) => weight - step[i]);
  }
  return best.weights;
}
