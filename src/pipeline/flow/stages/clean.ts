import { identity } from 'rxjs';
import type { MinedPair } from '../../../records/pairs.js';
import { pairsOf } from '../../threads/yield.js';
import type { Stage } from '../batch.js';
import { type Context, refuse } from '../context.js';
import { inThreads } from './in-threads.js';

/** Applies the cleaning rules and masks to each document pair's candidates. */
export function clean(context: Context): Stage<MinedPair[]> {
  if (context.pool.cleansAtOnce) return identity;
  return inThreads(context, {
    kind: 'clean',
    size: 16,
    pack: (pairs: MinedPair[]) => (pairs.length > 0 ? pairs : undefined),
    unpack(outcome, [first], origin): MinedPair[][] {
      if (!outcome?.failure) return [outcome ? pairsOf(outcome.output, context.count) : []];
      const what = `documents ${first.source.doc} and ${first.target.doc}`;
      return [refuse(context, 'extract', what, outcome.failure, origin)];
    },
  });
}
