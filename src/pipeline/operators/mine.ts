import { map, type OperatorFunction, pipe } from 'rxjs';
import type { InputDocument } from '../../records/document.js';
import type { MinedPair } from '../../records/pairs.js';
import { withUsualNames } from '../arguments.js';
import { between } from '../flow/topology.js';
import type { ExtractOptions } from './extract.js';
import { onRecords } from './on-records.js';
import type { SpotOptions } from './spot.js';

/** All the stages: documents in, pairs out. */
export function mine({
  model,
  spotter,
  ...options
}: ExtractOptions & SpotOptions): OperatorFunction<InputDocument, MinedPair> {
  return pipe(
    map(withUsualNames),
    onRecords((context) => between('inputs', 'parallel', context), {
      ...options,
      models: [model],
      states: { spotter },
    }),
  );
}
