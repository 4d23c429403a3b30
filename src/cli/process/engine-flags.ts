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
 * a long stream would peak far above a short one. Collecting at 45% over costs little.
 */
const TIGHT_HEAP = '--heap-growing-percent=45';
/** With every core at work, helper threads only add to the cost of the small collections. */
const LONE_SCAVENGER = '--no-parallel-scavenge';

/** For a command that has loaded all its modules: a changed flag stops Node from using its cache of compiled ones. */
export function tuneLoadedEngine(): void {
  const compiler = process.versions.v8.startsWith('11.') ? PATIENT_COMPILER : [];
  for (const flag of [...compiler, LONE_SCAVENGER]) setFlagsFromString(flag);
}

/** It waits a moment, for start-up to end. */
export function tuneEngine(): void {
  setTimeout(tuneLoadedEngine, 250).unref();
  setTimeout(() => setFlagsFromString(TIGHT_HEAP), 1500).unref();
}
