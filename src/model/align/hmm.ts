/**
 * The HMM of Vogel et al. (1996) with the empty word of Och and Ney (2003). Jumps of -1 to 2 have their own weights and
 * longer ones fall off geometrically, so a step costs O(states) where a full table of jumps would cost O(states²).
 */
export interface Jumps {
  /** Weights of the jumps -2, -1, 0, 1, 2 and 3. The outer two start the tails. */
  near: number[];
  decayBack: number;
  decayOn: number;
  /** The probability of a word that nothing produced. */
  empty: number;
}

export const DEFAULT_JUMPS: Jumps = {
  near: [0.03, 0.05, 0.08, 0.5, 0.1, 0.04],
  decayBack: 0.75,
  decayOn: 0.7,
  empty: 0.15,
};

export function jumpWeight({ near, decayBack, decayOn }: Jumps, jump: number): number {
  if (jump < -2) return near[0] * decayBack ** (-2 - jump);
  return jump > 3 ? near[5] * decayOn ** (jump - 3) : near[jump + 2];
}

/** Zeros around each row of states, so that the loops need no bounds. */
const PAD = 3;
let reach = new Float64Array(0);
let spread = new Float64Array(0);
let held = new Float64Array(0);
let inverse = new Float64Array(0);
let scales = new Float64Array(0);

function prepare(states: number, steps: number, { near, decayBack, decayOn, empty }: Jumps): void {
  if (spread.length < states + 2 * PAD)
    [reach, spread, held, inverse] = [0, 1, 2, 3].map(() => new Float64Array(2 * (states + PAD)));
  if (scales.length < steps) scales = new Float64Array(2 * steps);
  spread.fill(0, 0, states + 2 * PAD);
  // inverse[i] is (1 - empty) over the weight of all the jumps from i that stay inside the sentence.
  for (let i = 0, sum = near[2], tail = near[0]; i < states; i++) {
    inverse[i] = sum;
    sum += i === 0 ? near[1] : tail;
    if (i > 0) tail *= decayBack;
  }
  for (let gap = 0, sum = 0, tail = near[5]; gap < states; gap++) {
    inverse[states - 1 - gap] = (1 - empty) / (inverse[states - 1 - gap] + sum);
    sum += gap < 2 ? near[3 + gap] : tail;
    if (gap >= 2) tail *= decayOn;
  }
}

/**
 * Forward-backward. `cells[step * states + state]` holds P(word | state's word) and `unlinked[step]` P(word | empty);
 * `out` receives each link's posterior in the same layout. Returns the log-likelihood.
 */
export function hmmPosteriors(
  cells: Float64Array,
  unlinked: Float64Array,
  states: number,
  steps: number,
  jumps: Jumps,
  out: Float64Array,
): number {
  prepare(states, steps, jumps);
  const [back2, back1, stay, on1, on2, on3] = jumps.near;
  const { decayBack, decayOn, empty } = jumps;
  const from = spread;
  const tails = reach;
  const mass = held;
  const norms = inverse;
  let logLikelihood = 0;
  let scale = 1;
  let first = 0;
  for (let i = 0, weight = 1; i < states; i++, weight *= i === 1 ? 0.3 : decayOn) first += mass[i] = weight;
  for (let step = 0; step < steps; step++) {
    const row = step * states;
    const skip = empty * unlinked[step] * scale;
    let total = 0;
    if (step === 0) {
      for (let i = 0; i < states; i++) {
        const linked = (out[i] = ((1 - empty) * cells[i] * mass[i]) / first);
        total += mass[i] = linked + (skip * mass[i]) / first;
      }
    } else {
      for (let i = states - 1, tail = 0; i >= 0; i--) {
        from[i + PAD] = mass[i] * norms[i] * scale;
        tails[i] = tail = tail * decayBack + from[i + PAD + 2];
      }
      for (let i = 0, tail = 0; i < states; i++) {
        tail = tail * decayOn + from[i];
        const arriving =
          on3 * tail +
          on2 * from[i + 1] +
          on1 * from[i + 2] +
          stay * from[i + 3] +
          back1 * from[i + 4] +
          back2 * tails[i];
        const linked = (out[row + i] = arriving * cells[row + i]);
        total += mass[i] = linked + skip * mass[i];
      }
    }
    scales[step] = scale = 1 / total;
    logLikelihood += Math.log(total);
  }
  mass.fill(1, 0, states);
  for (let step = steps - 1; step >= 0; step--) {
    const row = step * states;
    scale = scales[step];
    for (let i = states - 1, tail = 0; i >= 0; i--) {
      const later = mass[i] * scale;
      out[row + i] *= later;
      from[i + PAD] = later * cells[row + i];
      tails[i] = tail = tail * decayOn + from[i + PAD + 3];
    }
    const skip = empty * unlinked[step] * scale;
    for (let i = 0, tail = 0; i < states; i++) {
      tail = tail * decayBack + from[i + 1];
      const leaving =
        back2 * tail +
        back1 * from[i + 2] +
        stay * from[i + 3] +
        on1 * from[i + 4] +
        on2 * from[i + 5] +
        on3 * tails[i];
      mass[i] = leaving * norms[i] + skip * mass[i];
    }
  }
  return logLikelihood;
}
