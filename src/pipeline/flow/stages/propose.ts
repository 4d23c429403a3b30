import { OTHER_CUTS } from '../../../extract/classifier/fragments.js';
import type { DocumentPair, MinedPair } from '../../../records/pairs.js';
import { parcelOf } from '../../threads/jobs.js';
import { pairsOf } from '../../threads/yield.js';
import type { Stage } from '../batch.js';
import { type Context, refuse } from '../context.js';
import { inThreads } from './in-threads.js';

/** The candidates of each document pair: one list for each, even if empty. */
export function propose(context: Context): Stage<DocumentPair, MinedPair[]> {
  const otherCuts = context.verifier ? OTHER_CUTS : 0;
  return inThreads(context, {
    kind: 'propose',
    size: 6,
    startsSmall: true,
    pack: (pair: DocumentPair) => ({
      ...pair,
      source: parcelOf(pair.source),
      target: parcelOf(pair.target),
      otherCuts,
    }),
    unpack(outcome, { source, target }, origin): MinedPair[][] {
      if (outcome!.failure)
        return [refuse(context, 'extract', `documents ${source.id} and ${target.id}`, outcome!.failure, origin)];
      return [pairsOf(outcome!.output, context.count)];
    },
  });
}
