import type { OperatorFunction } from 'rxjs';
import type { Deduplicator } from '../../clean/duplicates.js';
import type { MinedPair } from '../../records/pairs.js';
import { dedup as stage } from '../flow/stages/dedup.js';
import type { MiningOptions } from '../settings.js';
import { onRecords } from './on-records.js';

export interface DedupOptions extends MiningOptions {
  /** A memory that outlives the subscription. */
  resume?: Deduplicator;
  /** Whether held pairs are released when the source ends; by default, unless `resume` is given. */
  flush?: boolean;
}

/** Drops repeats and worse targets from the lists that `extract` gives. Counts `kept`. */
export function dedup({ resume, flush = !resume, ...options }: DedupOptions = {}): OperatorFunction<
  MinedPair[],
  MinedPair
> {
  return onRecords(stage, { ...options, states: { deduplicator: resume } }, flush);
}
