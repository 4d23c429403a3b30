import { dot } from '../arrays/numeric.js';

const MEMORY = 12;

/** L-BFGS with a backtracking line search (Nocedal and Wright, algorithm 7.4). `lossAt` fills in the gradient. */
export function minimize(
  lossAt: (point: Float64Array, gradient: Float64Array) => number,
  start: readonly number[],
  rounds: number,
): number[] {
  const evaluate = (point: Float64Array): { point: Float64Array; gradient: Float64Array; loss: number } => {
    const gradient = new Float64Array(point.length);
    return { point, gradient, loss: lossAt(point, gradient) };
  };
  const history: { moved: Float64Array; changed: Float64Array; inverse: number }[] = [];
  let here = evaluate(Float64Array.from(start));
  for (let round = 0; round < rounds; round++) {
    let direction = here.gradient;
    const amounts = history.map(({ moved, changed, inverse }) => {
      const amount = inverse * dot(moved, direction);
      direction = direction.map((value, i) => value - amount * changed[i]);
      return amount;
    });
    const [latest] = history;
    const scale = latest
      ? 1 / (latest.inverse * dot(latest.changed, latest.changed))
      : 1 / Math.sqrt(1 + dot(direction, direction));
    direction = direction.map((value) => value * scale);
    for (let k = history.length - 1; k >= 0; k--) {
      const { moved, changed, inverse } = history[k];
      const amount = amounts[k] - inverse * dot(changed, direction);
      direction = direction.map((value, i) => value + amount * moved[i]);
    }
    const slope = dot(direction, here.gradient);
    let next = here;
    for (let step = 1; next === here; step /= 4) {
      if (step < 1e-5) return [...here.point];
      const tried = evaluate(here.point.map((value, i) => value - step * direction[i]));
      if (tried.loss < here.loss - 1e-4 * step * slope) next = tried;
    }
    const moved = next.point.map((value, i) => value - here.point[i]);
    const changed = next.gradient.map((value, i) => value - here.gradient[i]);
    if (dot(moved, changed) > 1e-10) history.unshift({ moved, changed, inverse: 1 / dot(moved, changed) });
    history.length = Math.min(history.length, MEMORY);
    here = next;
  }
  return [...here.point];
}
