/** IBM Model 1's link posteriors and log-likelihood, in the layout of `Hmm.posteriors`. */
export function model1Posteriors(
  cells: Float64Array,
  unlinked: Float64Array,
  states: number,
  steps: number,
  out: Float64Array,
): number {
  let logLikelihood = -steps * Math.log(states + 1);
  for (let step = 0; step < steps; step++) {
    const row = step * states;
    let total = unlinked[step];
    for (let i = row; i < row + states; i++) total += cells[i];
    const scale = 1 / total;
    for (let i = row; i < row + states; i++) out[i] = cells[i] * scale;
    logLikelihood += Math.log(total);
  }
  return logLikelihood;
}

/** Each step's likeliest state, or -1 where the empty word is likelier. For Model 1 this is the Viterbi alignment. */
export function likeliestStates(posteriors: Float64Array, states: number, steps: number): number[] {
  const chosen: number[] = [];
  for (let row = 0, step = 0; step < steps; step++, row += states) {
    let best = 0;
    let linked = 0;
    for (let i = 0; i < states; i++) {
      linked += posteriors[row + i];
      if (posteriors[row + i] > posteriors[row + best]) best = i;
    }
    chosen.push(posteriors[row + best] > 1 - linked ? best : -1);
  }
  return chosen;
}
