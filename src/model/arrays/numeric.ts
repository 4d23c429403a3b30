interface ArrayType<T> {
  new (buffer: ArrayBufferLike): T;
  BYTES_PER_ELEMENT: number;
}

/** A zeroed typed array that worker threads can use without a copy. */
export function sharedArray<T>(type: ArrayType<T>, length: number): T {
  return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
}

/** The array itself if it has room for `length` items, or else a larger copy. */
export function withRoom<T extends Int32Array | Float64Array>(array: T, length: number): T {
  return length <= array.length ? array : grownTo(array, Math.ceil(1.5 * length));
}

function grownTo<T extends Int32Array | Float64Array>(array: T, length: number): T {
  const grown = new (array.constructor as new (length: number) => T)(length);
  grown.set(array);
  return grown;
}

export function sigmoid(logit: number): number {
  return 1 / (1 + Math.exp(-logit));
}

export function clamp(value: number, least: number, most: number): number {
  return value < least ? least : value > most ? most : value;
}

/** log(e^a + e^b) without overflow. */
export function logAdd(a: number, b: number): number {
  if (a < b) return logAdd(b, a);
  return b - a > -30 ? a + Math.log1p(Math.exp(b - a)) : a;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** log P(count) under a Poisson distribution, with Stirling's series for the factorial. */
export function logPoisson(count: number, mean: number): number {
  const logFactorial =
    count < 2 ? 0 : (count + 0.5) * Math.log(count) - count + 0.5 * Math.log(2 * Math.PI) + 1 / (12 * count);
  return count * Math.log(Math.max(mean, 1e-9)) - mean - logFactorial;
}

/** Items grouped by key: those with key `k` are `order[starts[k]]` up to `order[starts[k + 1]]`, in rising order. */
export interface Groups {
  starts: Int32Array;
  order: Int32Array;
}

/** For each item, the number of the run that holds it; run `n` is `offsets[n]` up to `offsets[n + 1]`. */
export function runOfEach(offsets: ArrayLike<number>): Int32Array {
  const runs = new Int32Array(offsets[offsets.length - 1]);
  for (let n = 0; n + 1 < offsets.length; n++) runs.fill(n, offsets[n], offsets[n + 1]);
  return runs;
}

/** A counting sort. */
export function groupBy(keys: ArrayLike<number>, keyCount: number): Groups {
  const starts = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const order = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[next[keys[i]]++] = i;
  return { starts, order };
}

/** The log-odds of a score. It has four decimals, so 0 and 1 stand for anything that near them. */
export const logitOf = (score: number): number => Math.log((score + 1e-4) / (1 - score + 1e-4));
