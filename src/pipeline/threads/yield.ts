import { maskPair } from '../../clean/mask.js';
import type { MinedPair } from '../../records/pairs.js';
import { type Count, countInto, type Tally } from '../../records/tally.js';
import type { MiningSettings } from '../settings.js';

/** What a job made of one document pair, with its counts, as it crosses to another thread. */
export interface Yield {
  pairs: MinedPair[];
  tally: Tally;
  /** Some of the pairs that `tally` counts as dropped, each with the name of its count. */
  dropped: { reason: string; pair: MinedPair }[];
}

export interface JobSettings extends MiningSettings {
  /** How many of a document pair's drops come back for each reason; none by default. */
  dropsShown?: number;
  /** A `propose` job does the work of `clean` too. */
  cleansAtOnce?: boolean;
}

export function yieldOf({ dropsShown = 0, clean }: JobSettings, make: (count: Count) => MinedPair[]): Yield {
  const tally: Tally = {};
  const dropped: Yield['dropped'] = [];
  const add = countInto(tally);
  const pairs = make((name, amount, pair) => {
    add(name, amount);
    if (pair && tally[name] <= dropsShown) dropped.push({ reason: name, pair: maskPair(pair(), clean.mask) });
  });
  return { pairs, tally, dropped };
}

/** Its pairs, once its counts and drops have gone to `count`. */
export function pairsOf({ pairs, tally, dropped }: Yield, count: Count): MinedPair[] {
  for (const [name, amount] of Object.entries(tally)) count(name, amount);
  // The tally has counted these already.
  for (const { reason, pair } of dropped) count(reason, 0, () => pair);
  return pairs;
}
