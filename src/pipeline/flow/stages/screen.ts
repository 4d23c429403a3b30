import { defer, map } from 'rxjs';
import { Screen } from '../../../pair/screen.js';
import type { Document } from '../../../records/document.js';
import { isInLanguages } from '../../../records/pairs.js';
import { revisionIn } from '../../../records/revision.js';
import { failureOf } from '../../threads/jobs.js';
import { isFilled, type Item, type Stage } from '../batch.js';
import { type Context, refuse, stateOf } from '../context.js';

/** Notes what each site repeats, and puts a signal before each newer version and in the place of each reprint. */
export function screen(context: Context): Stage<Document> {
  return (batches) =>
    defer(() => {
      const memory = stateOf(context, 'screen', () => new Screen(context.settings.pair, context.journal));
      const see = (item: Item<Document>): Item<Document>[] => {
        if (!isFilled(item) || !isInLanguages(item.value, context.models[0].languages)) return [item];
        const { origin } = item;
        try {
          const { document, reprint } = memory.see(item.value);
          // Every shard sees it, and the first speaks for all.
          if (context.shard?.index) return reprint ? [] : [{ value: document, origin }];
          if (reprint) context.count('dropped.pair.reprint');
          const revision = revisionIn(document);
          const passed: Item<Document> = reprint
            ? { signal: { signal: 'reprint', reprint }, origin }
            : { value: document, origin };
          return revision ? [{ signal: { signal: 'revision', revision }, origin }, passed] : [passed];
        } catch (error) {
          return refuse(context, 'pair', `document ${item.value.id}`, failureOf(error), origin);
        }
      };
      return batches.pipe(map((batch) => ({ ...batch, items: batch.items.flatMap(see) })));
    });
}
