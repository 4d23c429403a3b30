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

/** Zeros on both sides of a row of states, so that the loops need no bounds. State `i` is at `PAD + i`. */
export const PAD = 3;

/** One step of the HMM over a row of states, in linear time, since long jumps fall off geometrically. */
export class JumpStep {
  private readonly norms: Float64Array[] = [];

  constructor(readonly jumps: Jumps) {}

  /** `to[i]` becomes Σ `from[PAD + k]` · weight(i - k). */
  forward(from: Float64Array, to: Float64Array, states: number): void {
    const { near, decayBack, decayOn } = this.jumps;
    const back2 = near[0],
      back1 = near[1],
      stay = near[2],
      on1 = near[3],
      on2 = near[4],
      on3 = near[5];
    for (let i = states - 1, tail = 0; i >= 0; i--) to[i] = back2 * (tail = tail * decayBack + from[i + 5]);
    for (let i = 0, tail = 0; i < states; i++) {
      tail = tail * decayOn + from[i];
      to[i] += on3 * tail + on2 * from[i + 1] + on1 * from[i + 2] + stay * from[i + 3] + back1 * from[i + 4];
    }
  }

  /** `to[k]` becomes Σ weight(i - k) · `from[PAD + i]`. */
  backward(from: Float64Array, to: Float64Array, states: number): void {
    const { near, decayBack, decayOn } = this.jumps;
    const back2 = near[0],
      back1 = near[1],
      stay = near[2],
      on1 = near[3],
      on2 = near[4],
      on3 = near[5];
    for (let k = states - 1, tail = 0; k >= 0; k--) to[k] = on3 * (tail = tail * decayOn + from[k + 6]);
    for (let k = 0, tail = 0; k < states; k++) {
      tail = tail * decayBack + from[k + 1];
      to[k] += back2 * tail + back1 * from[k + 2] + stay * from[k + 3] + on1 * from[k + 4] + on2 * from[k + 5];
    }
  }

  /** For each state, what turns the weights of its jumps into probabilities that leave room for the empty word. */
  normalisers(states: number): Float64Array {
    if (this.norms[states]) return this.norms[states];
    const sums = new Float64Array(states);
    this.backward(new Float64Array(states + 2 * PAD).fill(1, PAD, PAD + states), sums, states);
    return (this.norms[states] = sums.map((sum) => (1 - this.jumps.empty) / sum));
  }
}

const stepsByJumps = new WeakMap<Jumps, JumpStep>();

/** The same for as long as the jumps are, since it keeps its normalisers. */
export function jumpStepOf(jumps: Jumps): JumpStep {
  if (!stepsByJumps.has(jumps)) stepsByJumps.set(jumps, new JumpStep(jumps));
  return stepsByJumps.get(jumps)!;
}
