import { defer, map } from 'rxjs';
import { Calibration } from '../../../extract/classifier/calibration.js';
import { selectPairs } from '../../../extract/select.js';
import type { MinedPair } from '../../../records/pairs.js';
import { mapValues, type Stage } from '../batch.js';
import { type Context, stateOf } from '../context.js';

/** Keeps the likely pairs of each list of candidates. Calibration follows the stream, so the lists must come in order. */
export function choose(context: Context): Stage<MinedPair[]> {
  return (batches) =>
    defer(() => {
      const calibration = stateOf(context, 'calibration', () => new Calibration(context.journal));
      const select = (pairs: MinedPair[]): MinedPair[] =>
        selectPairs(pairs, calibration, context.settings.extract, context.count);
      return batches.pipe(
        map((batch) => mapValues(batch, (pairs, { isChosen }) => [isChosen ? pairs : select(pairs)])),
      );
    });
}
