/** The first place in the rising stretch `values[start, end)` that holds `value` or more, or else `end`. */
export function lowerBound(values: ArrayLike<number>, value: number, start: number, end: number): number {
  while (start < end) {
    const middle = (start + end) >>> 1;
    if (values[middle] < value) start = middle + 1;
    else end = middle;
  }
  return start;
}
