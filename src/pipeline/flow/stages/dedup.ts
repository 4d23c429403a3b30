import { defer, map } from 'rxjs';
import { Deduplicator } from '../../../clean/duplicates.js';
import type { MinedPair } from '../../../records/pairs.js';
import type { Item, Stage } from '../batch.js';
import { type Context, stateOf } from '../context.js';

/** Drops repeats and worse targets, and withdraws what a revision has undone. A flush releases the pairs that it holds. Counts `kept`. */
export function dedup(context: Context): Stage<MinedPair[], MinedPair> {
  return (batches) =>
    defer(() => {
      const memory = stateOf(context, 'deduplicator', () => new Deduplicator(context.settings.clean, context));
      const keep = ({ value, signal, origin }: Item<MinedPair[]>): Item<MinedPair>[] => {
        if (signal?.signal === 'revision') memory.revise(signal.revision);
        const kept = value ? memory.add(value) : signal?.signal === 'flush' ? memory.flush() : [];
        if (kept.length > 0) context.count('kept', kept.length);
        return [
          ...memory
            .takeWithdrawals()
            .map((withdrawal) => ({ signal: { signal: 'withdrawal' as const, withdrawal }, origin })),
          ...kept.map((pair) => ({ value: pair, origin })),
          ...(signal ? [{ signal, origin }] : []),
        ];
      };
      return batches.pipe(map((batch) => ({ ...batch, items: batch.items.flatMap(keep) })));
    });
}
