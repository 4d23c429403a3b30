import { DEFAULT_JUMPS, type Jumps } from '../align/jumps.js';
import { clamp } from '../arrays/numeric.js';

/** The defaults count as this many jumps seen, which steadies a tiny corpus. */
const PRIOR_JUMPS = 200;
const SHORTEST = 6;

/** Fits jumps to the links of one side's tokens; they are jumps over the other side's positions. */
export function estimateJumps(partners: Int8Array, offsets: Int32Array): Jumps {
  const counts = DEFAULT_JUMPS.near.map((weight) => weight * PRIOR_JUMPS);
  const overshoot = { back: 3 * counts[0], on: 3 * counts[5] };
  for (let n = 0; n + 1 < offsets.length; n++) {
    if (offsets[n + 1] - offsets[n] < SHORTEST) continue;
    for (let at = offsets[n], last = -1; at < offsets[n + 1]; at++) {
      if (partners[at] < 0) continue;
      const jump = partners[at] - last;
      last = partners[at];
      counts[clamp(jump, -2, 3) + 2]++;
      if (jump < -2) overshoot.back += -2 - jump;
      if (jump > 3) overshoot.on += jump - 3;
    }
  }
  // A geometric distribution with mean m has ratio m / (m + 1). Sentences end, so long jumps are seen less than they would be.
  const decayBack = clamp(overshoot.back / (overshoot.back + counts[0]) + 0.05, 0.6, 0.95);
  const decayOn = clamp(overshoot.on / (overshoot.on + counts[5]) + 0.05, 0.6, 0.95);
  const total = counts.reduce((sum, count) => sum + count);
  const near = counts.map((count) => count / total);
  near[0] *= 1 - decayBack;
  near[5] *= 1 - decayOn;
  return { near, decayBack, decayOn, empty: DEFAULT_JUMPS.empty };
}
