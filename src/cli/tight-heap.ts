import { setFlagsFromString } from 'node:v8';

/**
 * A window turns over all the time, and with memory to spare V8 lets its garbage pile up to four times the live heap, so
 * a long stream would peak far above a short one. Collecting at 20% over costs little. It waits a
 * moment because a changed flag stops Node from using its cache of compiled modules, which start-up needs.
 */
export function keepHeapTight(): void {
  setTimeout(() => setFlagsFromString('--heap-growing-percent=20'), 1500).unref();
}
