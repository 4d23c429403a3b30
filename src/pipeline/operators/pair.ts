import { type OperatorFunction, pipe } from 'rxjs';
import type { Model } from '../../model/model.js';
import type { Pairer } from '../../pair/pairer.js';
import type { Document } from '../../records/document.js';
import type { DocumentPair } from '../../records/pairs.js';
import { pair as stage } from '../flow/stages/pair.js';
import { screen } from '../flow/stages/screen.js';
import type { MiningOptions } from '../settings.js';
import { onRecords } from './on-records.js';

export interface PairOptions extends MiningOptions {
  model: Model;
  /** A window that outlives the subscription. Its owner flushes it. */
  resume?: Pairer;
}

/** Joins documents that may translate each other. When the source ends, whatever waits to settle is released. */
export function pair({ model, resume, ...options }: PairOptions): OperatorFunction<Document, DocumentPair> {
  const given = { ...options, models: [model], states: { pairer: resume } };
  return onRecords((context) => pipe(screen(context), stage(context)), given, !resume);
}
