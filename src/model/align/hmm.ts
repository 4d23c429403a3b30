import { withRoom } from '../arrays/numeric.js';
import { type Jumps, jumpStepOf, PAD } from './jumps.js';

/** Ours: a sentence starts at its second word this share as often as at its first, and at later ones as jumps fall off. */
const SECOND_START = 0.3;

/** Forward-backward through the HMM of `Jumps`. It keeps its working arrays from one sentence pair to the next. */
export class Hmm {
  private from = new Float64Array(0);
  private to = new Float64Array(0);
  private mass = new Float64Array(0);
  private scales = new Float64Array(0);

  /**
   * `cells[step * states + state]` holds P(word | state's word) and `unlinked[step]` P(word | empty); `out` receives each
   * link's posterior in the same layout. Returns the log-likelihood.
   */
  posteriors(
    cells: Float64Array,
    unlinked: Float64Array,
    states: number,
    steps: number,
    jumps: Jumps,
    out: Float64Array,
  ): number {
    const from = (this.from = withRoom(this.from, states + 2 * PAD)).fill(0, 0, states + 2 * PAD);
    const to = (this.to = withRoom(this.to, states));
    const mass = (this.mass = withRoom(this.mass, states));
    const scales = (this.scales = withRoom(this.scales, steps));
    const { decayOn, empty } = jumps;
    const jump = jumpStepOf(jumps);
    const norms = jump.normalisers(states);
    let logLikelihood = 0;
    let starts = 0;
    for (let i = 0, weight = 1; i < states; i++, weight *= i === 1 ? SECOND_START : decayOn) starts += mass[i] = weight;
    let scale = 1 / starts;
    for (let i = 0; i < states; i++) to[i] = (1 - empty) * mass[i] * scale;
    for (let step = 0; step < steps; step++) {
      const row = step * states;
      const skip = empty * unlinked[step] * scale;
      if (step > 0) {
        for (let i = 0; i < states; i++) from[PAD + i] = mass[i] * norms[i] * scale;
        jump.forward(from, to, states);
      }
      let total = 0;
      for (let i = 0; i < states; i++) total += mass[i] = (out[row + i] = to[i] * cells[row + i]) + skip * mass[i];
      scales[step] = scale = 1 / total;
      logLikelihood += Math.log(total);
    }
    mass.fill(1, 0, states);
    for (let step = steps - 1; step >= 0; step--) {
      const row = step * states;
      scale = scales[step];
      for (let i = 0; i < states; i++) {
        const later = mass[i] * scale;
        out[row + i] *= later;
        from[PAD + i] = later * cells[row + i];
      }
      jump.backward(from, to, states);
      const skip = empty * unlinked[step] * scale;
      for (let i = 0; i < states; i++) mass[i] = to[i] * norms[i] + skip * mass[i];
    }
    return logLikelihood;
  }
}
