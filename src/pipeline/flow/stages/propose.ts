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
    pack: ({ source, target, ...rest }: DocumentPair) => ({
      ...rest,
      source: parcelOf(source),
      target: parcelOf(target),
      otherCuts,
    }),
    unpack(outcome, pair, origin): MinedPair[][] {
      if (!outcome!.failure) return [pairsOf(outcome!.output, context.count)];
      return [
        refuse(context, 'extract', `documents ${pair.source.id} and ${pair.target.id}`, outcome!.failure, origin),
      ];
    },
  });
}
