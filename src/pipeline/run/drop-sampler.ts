import type { DroppedPair } from '../../records/pairs.js';
import type { Count } from '../../records/tally.js';
import type { Work } from './work.js';

/** For each reason: this many drops at once, and then one more in each interval. */
export const DROPS_AT_ONCE = 100;
const DROP_EVERY_MS = 10_000;

/**
 * Writes dropped pairs to the topic `dropped`, in the transaction that drops them. A quiet stream shows every one.
 * A busy one shows a few of each reason, so that neither the topic nor the cost grows with the stream.
 */
export class DropSampler {
  /** By reason, for all of a process's tasks. */
  private readonly allowances = new Map<string, { left: number; atMs: number }>();

  /** A `Count` for the task, which also keeps the pairs that it is offered. */
  countFor(work: Work): Count {
    const offered = new Map<string, Parameters<Count>[2][]>();
    const write = async (): Promise<void> => {
      for (const [reason, pairs] of offered) {
        for (const pair of pairs.slice(pairs.length - this.allow(reason, pairs.length)))
          await work.emit('dropped', { reason, pair: pair!() } satisfies DroppedPair, { key: reason });
      }
      offered.clear();
    };
    return (name, amount, pair) => {
      if (amount !== 0) work.count(name, amount);
      if (!pair) return;
      if (offered.size === 0) work.afterBatch(write);
      const reason = name.replace(/^dropped\./, '');
      if (!offered.has(reason)) offered.set(reason, []);
      if (offered.get(reason)!.push(pair) > DROPS_AT_ONCE) offered.get(reason)!.shift();
    };
  }

  private allow(reason: string, wanted: number): number {
    const nowMs = performance.now();
    const { left, atMs } = this.allowances.get(reason) ?? { left: DROPS_AT_ONCE, atMs: nowMs };
    const saved = Math.min(DROPS_AT_ONCE, left + Math.max(0, nowMs - atMs) / DROP_EVERY_MS);
    const allowed = Math.min(wanted, Math.floor(saved));
    this.allowances.set(reason, { left: saved - allowed, atMs: nowMs });
    return allowed;
  }
}
