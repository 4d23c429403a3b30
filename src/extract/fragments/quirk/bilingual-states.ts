import { LONGEST_ALIGNED } from '../../../model/align/align-words.js';
import { type Jumps, jumpStepOf, PAD } from '../../../model/align/jumps.js';

/** φ(BI | MO) and φ(MO | BI): the chances of entering and of leaving a parallel stretch. */
export interface Switching {
  enter: number;
  leave: number;
}

export class StateBuffers {
  readonly from = new Float64Array(LONGEST_ALIGNED + 2 * PAD);
  readonly to = new Float64Array(LONGEST_ALIGNED);
  readonly mass = new Float64Array(LONGEST_ALIGNED);
  readonly scales = new Float64Array(LONGEST_ALIGNED);
}

/**
 * Forward-backward through Model A of Quirk et al. (2007, 2.1). `ratios[step * states + state]` is how much likelier the
 * word is from that state than from the monolingual model. `links` receives the posteriors in the same layout, and
 * `bilingual` each word's probability of not being monolingual.
 */
export function bilingualPosteriors(
  ratios: Float64Array,
  states: number,
  steps: number,
  jumps: Jumps,
  { enter, leave }: Switching,
  links: Float64Array,
  bilingual: Float64Array,
  { from, to, mass, scales } = new StateBuffers(),
): void {
  const jump = jumpStepOf(jumps);
  const norms = jump.normalisers(states);
  const skip = (1 - leave) * jumps.empty;
  from.fill(0, 0, states + 2 * PAD);
  mass.fill(0, 0, states);
  let monolingual = 1;
  let scale = 1;
  let inside = 0;
  for (let step = 0; step < steps; step++) {
    const row = step * states;
    for (let i = 0; i < states; i++) from[PAD + i] = (mass[i] *= scale) * norms[i] * (1 - leave);
    jump.forward(from, to, states);
    const entering = (monolingual * scale * enter) / states;
    monolingual = (monolingual * (1 - enter) + inside * leave) * scale;
    inside = 0;
    for (let i = 0; i < states; i++)
      inside += mass[i] = (links[row + i] = (to[i] + entering) * ratios[row + i]) + skip * mass[i];
    scales[step] = scale = 1 / (inside + monolingual);
    bilingual[step] = monolingual;
  }
  mass.fill(1, 0, states);
  monolingual = 1;
  for (let step = steps - 1; step >= 0; step--) {
    const row = step * states;
    scale = scales[step];
    monolingual *= scale;
    bilingual[step] = 1 - bilingual[step] * monolingual;
    let entering = 0;
    for (let i = 0; i < states; i++) {
      links[row + i] *= mass[i] *= scale;
      entering += from[PAD + i] = mass[i] * ratios[row + i];
    }
    jump.backward(from, to, states);
    for (let i = 0; i < states; i++) mass[i] = to[i] * norms[i] * (1 - leave) + skip * mass[i] + leave * monolingual;
    monolingual = monolingual * (1 - enter) + (entering * enter) / states;
  }
}
