import { setTimeout } from 'node:timers/promises';

/** Waits for `ms`, or less if `signal` comes first. */
export async function pause(ms: number, signal?: AbortSignal): Promise<void> {
  await setTimeout(ms, undefined, { signal }).catch(() => {});
}

/** The wait before another try: 50 ms, doubling up to `maxMs`. */
export function backoffMs(failures: number, maxMs = 2000): number {
  return Math.min(maxMs, 50 * 2 ** failures);
}
