import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

const GROW = `
  import { BatchSize } from './dist/log/batch-size.js';
  const size = new BatchSize();
  for (let n = 0; n < 20; n++) await size.measure(size.bytes, 60_000, async () => {});
  console.log(String(size.bytes));`;

const largestIn = (heapMb: number): number =>
  Number(execFileSync(process.execPath, [`--max-old-space-size=${heapMb}`, '--input-type=module', '--eval', GROW]));

test('quick commits grow to 4 MB, or to what a small heap can hold', () => {
  expect(largestIn(2048)).toBe(4 << 20);
  expect(largestIn(48)).toBeLessThan(2 << 20);
});
