import { defer, map } from 'rxjs';
import { StreamRate } from '../../../extract/classifier/stream-rate.js';
import type { MinedPair } from '../../../records/pairs.js';
import { mapValues, type Stage } from '../batch.js';
import { type Context, stateOf } from '../context.js';

/** Keeps the likely pairs of each list of candidates. It learns the stream's rate, so the lists must come in order. */
export function choose(context: Context): Stage<MinedPair[]> {
  return (batches) =>
    defer(() => {
      const rate = stateOf(context, 'rate', () => new StreamRate(context.settings.extract, context));
      return batches.pipe(
        map((batch) => mapValues(batch, (pairs, { isChosen }) => [isChosen ? pairs : rate.choose(pairs)])),
      );
    });
}
