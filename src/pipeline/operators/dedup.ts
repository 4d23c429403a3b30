import { concatWith, defer, mergeMap, tap, type OperatorFunction } from 'rxjs';
import { Deduplicator } from '../../clean/duplicates.js';
import type { MinedPair } from '../../records/pairs.js';
import { withDefaults, type MiningOptions } from '../settings.js';

export interface DedupOptions extends MiningOptions {
  /** A memory that outlives the subscription, as a runner's does. */
  resume?: Deduplicator;
  /** Whether held pairs are released when the source ends; by default, unless `resume` is given. */
  flush?: boolean;
}

/** Drops repeats and worse targets from the lists that `extract` gives. Counts `kept`. */
export function dedup(options: DedupOptions = {}): OperatorFunction<MinedPair[], MinedPair> {
  const { resume, flush = !resume, settings, count } = options;
  return (lists) =>
    defer(() => {
      const deduplicator = resume ?? new Deduplicator(withDefaults(settings).clean, { count });
      return lists.pipe(
        mergeMap((pairs) => deduplicator.add(pairs)),
        concatWith(defer(() => (flush ? deduplicator.flush() : []))),
        tap(() => count?.('kept')),
      );
    });
}
