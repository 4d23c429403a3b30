import { setFlagsFromString } from 'node:v8';

/**
 * By default V8 11 compiles so early, and inlines and unrolls so much, that on a minute's input its compiler takes as
 * much of the cores as the mining does, once for each thread. Later versions have a middle tier, and other flags.
 */
const PATIENT_COMPILER = [
  '--interrupt-budget=500000',
  '--max-inlined-bytecode-size-cumulative=250',
  '--no-turbo-loop-peeling',
  '--no-turbo-inline-array-builtins',
];
/**
 * A window turns over all the time, and with memory to spare V8 lets its garbage pile up to four times the live heap, so
 * a long stream would peak far above a short one. Collecting at 45% over costs little. With every core
 * mining, helper threads only add to the cost of the small collections.
 */
const TIGHT_HEAP = ['--heap-growing-percent=45', '--no-parallel-scavenge'];

/** It waits a moment because a changed flag stops Node from using its cache of compiled modules, which start-up needs. */
export function tuneEngine(): void {
  const compiler = process.versions.v8.startsWith('11.') ? PATIENT_COMPILER : [];
  setTimeout(() => compiler.forEach((flag) => setFlagsFromString(flag)), 250).unref();
  setTimeout(() => TIGHT_HEAP.forEach((flag) => setFlagsFromString(flag)), 1500).unref();
}
