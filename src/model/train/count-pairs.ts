import { groupBy } from '../arrays/numeric.js';

/** Calls `take` once for each distinct pair of `firsts[i]` and `seconds[i]`, with how often it occurs. */
export function countPairs(
  firsts: Int32Array,
  seconds: Int32Array,
  [firstCount, secondCount]: readonly number[],
  take: (first: number, second: number, count: number) => void,
): void {
  const { starts, order } = groupBy(firsts, firstCount);
  const counts = new Int32Array(secondCount);
  for (let first = 0; first < firstCount; first++) {
    for (let at = starts[first]; at < starts[first + 1]; at++) counts[(order[at] = seconds[order[at]])]++;
    for (let at = starts[first]; at < starts[first + 1]; at++) {
      if (counts[order[at]] > 0) take(first, order[at], counts[order[at]]);
      counts[order[at]] = 0;
    }
  }
}
