import { asyncScheduler, concat, defer, identity, map, of, switchMap, timer } from 'rxjs';
import { isDeletion } from '../../../records/deletion.js';
import type { Document } from '../../../records/document.js';
import type { Batch, Stage } from '../batch.js';
import type { Context } from '../context.js';

/** An undated document is paired only by a flush, so a steady trickle may put one off for only this many waits. */
const UNDATED_WAITS = 10;

/**
 * Releases what waits to settle when a live source has caught up and fallen silent. Event time alone would wait for ever.
 * The clock only decides where the signal goes; a log keeps it there, so a replay gives the same pairs.
 */
export function flushWhenIdle({ idle }: Pick<Context, 'idle'>): Stage<Document> {
  if (!idle || idle.flushMs === Infinity) return identity;
  const { flushMs, scheduler = asyncScheduler } = idle;
  return (batches) =>
    defer(() => {
      let lastMs = idle.isOwed ? scheduler.now() : Infinity;
      let firstUndatedMs = Infinity;
      const flush = (): Batch<Document> => {
        lastMs = firstUndatedMs = Infinity;
        return { items: [{ signal: { signal: 'flush' }, origin: {} }] };
      };
      return batches.pipe(
        switchMap((batch) => {
          for (const { value } of batch.items) {
            if (!value || isDeletion(value)) continue;
            lastMs = scheduler.now();
            if (value.publishedAt === undefined) firstUndatedMs = Math.min(firstUndatedMs, lastMs);
          }
          const waitMs = Math.min(lastMs + flushMs, firstUndatedMs + UNDATED_WAITS * flushMs) - scheduler.now();
          if (!batch.isCaughtUp || waitMs >= 2 ** 31) return of(batch);
          return concat(of(batch), (waitMs > 0 ? timer(waitMs, scheduler) : of(0)).pipe(map(flush)));
        }),
      );
    });
}
