import { concatMap, defer, of } from 'rxjs';
import { pairAgain } from '../../../pair/pair-again.js';
import { Pairer } from '../../../pair/pairer.js';
import type { Document } from '../../../records/document.js';
import { DiskError } from '../../../records/errors.js';
import type { DocumentPair } from '../../../records/pairs.js';
import { spill } from '../../spill-file.js';
import { failureOf } from '../../threads/jobs.js';
import type { Batch, Item, Signal, Stage } from '../batch.js';
import { type Context, refuse, stateOf } from '../context.js';

/** The windowed join of the documents that may translate each other. */
export function pair(context: Context): Stage<Document, DocumentPair> {
  return (batches) =>
    defer(() => {
      let [model] = context.models;
      const deleted: Signal[] = [];
      const retract = (doc: string): void => {
        deleted.push({ signal: 'revision', revision: { doc, text: '' } });
        context.retract?.(doc);
      };
      const pairer = stateOf(
        context,
        'pairer',
        () => new Pairer(model, context.settings.pair, { ...context, retract, spill }),
      );
      const isNewModel = ({ origin }: Item<Document>): boolean => (origin.model ?? model).id !== model.id;
      const again = (documents: readonly (Document | 'flush')[]): DocumentPair[] => {
        // Only `dedup` keeps what was mined the first time from going out twice.
        const pairs = context.settings.clean.dedup
          ? pairAgain(model, documents, context.settings.pair, context.shard)
          : [];
        context.count('document-pairs', pairs.length);
        return pairs;
      };
      const pairsOf = ({ value, signal, origin }: Item<Document>): DocumentPair[] => {
        if (!value) return signal?.signal === 'flush' ? pairer.flush() : [];
        try {
          return pairer.add(value, origin.arrivedMs);
        } catch (error) {
          if (error instanceof DiskError) throw error;
          return refuse(context, 'pair', `document ${value.id}`, failureOf(error), origin);
        }
      };
      const join = (batch: Batch<Document>): Batch<DocumentPair> => {
        const items = batch.items.flatMap((item): Item<DocumentPair>[] => {
          const { signal, origin } = item;
          if (isNewModel(item)) pairer.useModel((model = origin.model!));
          if (signal?.signal === 'again') return again(signal.documents).map((value) => ({ value, origin }));
          const pairs = pairsOf(item).map((value) => ({ value, origin }));
          return [...pairs, ...(signal ? [signal] : deleted.splice(0)).map((signal) => ({ signal, origin }))];
        });
        return { ...batch, items };
      };
      // Each goes through a whole window.
      const isLong = (item: Item<Document>): boolean =>
        item.signal?.signal === 'flush' || item.signal?.signal === 'again' || isNewModel(item);
      return batches.pipe(
        concatMap((batch) =>
          context.alone && batch.items.some(isLong) ? context.alone(() => join(batch)) : of(join(batch)),
        ),
      );
    });
}
