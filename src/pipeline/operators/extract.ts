import { type OperatorFunction, pipe } from 'rxjs';
import type { Verifier } from '../../encoder/verifier.js';
import type { Model } from '../../model/model.js';
import type { DocumentPair, MinedPair } from '../../records/pairs.js';
import { choose } from '../flow/stages/choose.js';
import { clean } from '../flow/stages/clean.js';
import { propose } from '../flow/stages/propose.js';
import { verify } from '../flow/stages/verify.js';
import type { MiningOptions } from '../settings.js';
import type { MiningPool } from '../threads/mining-pool.js';
import { onRecords } from './on-records.js';

export interface ExtractOptions extends MiningOptions {
  model: Model;
  /** An encoder that scores the candidates again, from `Verifier.open`. */
  verifier?: Verifier;
  /** Worker threads, with the settings they were given. Without them the work is done on this thread. */
  pool?: MiningPool;
}

/** Emits the cleaned pairs of each document pair, in order: one list for each, even if empty. */
export function extract({ model, ...options }: ExtractOptions): OperatorFunction<DocumentPair, MinedPair[]> {
  return onRecords((context) => pipe(propose(context), clean(context), verify(context), choose(context)), {
    ...options,
    models: [model],
  });
}
