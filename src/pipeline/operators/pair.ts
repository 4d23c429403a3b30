import { concatWith, defer, mergeMap, type OperatorFunction } from 'rxjs';
import type { Model } from '../../model/model.js';
import { Pairer } from '../../pair/pairer.js';
import type { Document } from '../../records/document.js';
import type { DocumentPair } from '../../records/pairs.js';
import { withDefaults, type MiningOptions } from '../settings.js';
import { refuse } from './refuse.js';

export interface PairOptions extends MiningOptions {
  model: Model;
  /** A window that outlives the subscription, as a runner's does. Its owner flushes it. */
  resume?: Pairer;
}

/** Joins documents that may translate each other. When the source ends, whatever waits to settle is released. */
export function pair(options: PairOptions): OperatorFunction<Document, DocumentPair> {
  const { model, resume, settings, count } = options;
  return (documents) =>
    defer(() => {
      const pairer = resume ?? new Pairer(model, withDefaults(settings).pair, { count });
      const add = (document: Document): DocumentPair[] => {
        try {
          return pairer.add(document);
        } catch (error) {
          return refuse('pair', `document ${document.id}`, error, options);
        }
      };
      return documents.pipe(mergeMap(add), concatWith(defer(() => (resume ? [] : pairer.flush()))));
    });
}
