import { identity } from 'rxjs';
import { ServiceError } from '../../../log/log.js';
import { messageOf } from '../../../records/errors.js';
import type { MinedPair } from '../../../records/pairs.js';
import { type Batch, isFilled, mapValues, type Stage } from '../batch.js';
import type { Context } from '../context.js';
import { inOrder } from '../in-order.js';

/** Enough that the encoder's thread does not wait for this one between batches. */
const BATCHES_AT_ONCE = 4;

/** Has the encoder, if there is one, score each document pair's candidates again. */
export function verify({ verifier, settings }: Context): Stage<MinedPair[]> {
  if (!verifier) return identity;
  return inOrder(async (batch: Batch<MinedPair[]>) => {
    const candidates = batch.items.filter(isFilled).flatMap(({ value }) => value);
    // The fault is not the record's, so it is no dead letter: a task starts again from its last commit.
    const rescored = await verifier.rescore(candidates, settings.extract).catch((error: unknown) => {
      throw new ServiceError(messageOf(error), { cause: error });
    });
    return mapValues(batch, ({ length }) => [rescored.splice(0, length)]);
  }, BATCHES_AT_ONCE);
}
