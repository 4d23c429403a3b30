import type { OperatorFunction } from 'rxjs';
import type { RepublisherSpotter } from '../../clean/republishers/spotter.js';
import type { MinedPair } from '../../records/pairs.js';
import { spot as stage } from '../flow/stages/spot.js';
import type { MiningOptions } from '../settings.js';
import { onRecords } from './on-records.js';

export interface SpotOptions extends MiningOptions {
  /** A memory that outlives the subscription. It lists the suspects. */
  spotter?: RepublisherSpotter;
}

/** Flags the pairs of sites that seem to republish in machine translation. It goes between `extract` and `dedup`. */
export function spot({ spotter, ...options }: SpotOptions = {}): OperatorFunction<MinedPair[], MinedPair[]> {
  return onRecords(stage, { ...options, states: { spotter } });
}
