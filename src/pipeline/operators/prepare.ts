import { map, type OperatorFunction, pipe } from 'rxjs';
import type { Model } from '../../model/model.js';
import type { Document, InputDocument } from '../../records/document.js';
import { expectArgument, withUsualNames } from '../arguments.js';
import { identify } from '../flow/stages/identify.js';
import { prepare as stage } from '../flow/stages/prepare.js';
import type { MiningOptions } from '../settings.js';
import { onRecords } from './on-records.js';

export interface PrepareOptions extends MiningOptions {
  /** The languages being mined, which detection prefers in a close call. */
  languages: string[];
  /** Where the detector is unsure, the words that these models know decide. */
  models?: readonly Model[];
}

/** Gives each document plain text, a language and an id. Counts `documents`. */
export function prepare(options: PrepareOptions): OperatorFunction<InputDocument, Document> {
  expectArgument(Array.isArray(options?.languages), 'languages', "a list such as ['es', 'en']", options?.languages);
  return pipe(
    map(withUsualNames),
    onRecords((context) => pipe(stage(context), identify(context)), options),
  );
}
