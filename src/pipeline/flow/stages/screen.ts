import { defer, map } from 'rxjs';
import { Screen } from '../../../pair/screen.js';
import type { Document } from '../../../records/document.js';
import { isInLanguages } from '../../../records/pairs.js';
import { failureOf } from '../../threads/jobs.js';
import { isFilled, type Item, type Stage } from '../batch.js';
import { type Context, refuse, stateOf } from '../context.js';

/** Notes what each site repeats, and puts a signal in the place of each reprint. */
export function screen(context: Context): Stage<Document> {
  return (batches) =>
    defer(() => {
      const memory = stateOf(context, 'screen', () => new Screen(context.settings.pair, context.journal));
      const see = (item: Item<Document>): Item<Document>[] => {
        if (!isFilled(item) || !isInLanguages(item.value, context.models[0].languages)) return [item];
        const { origin } = item;
        try {
          const { document, reprint } = memory.see(item.value);
          if (!reprint) return [{ value: document, origin }];
          // Every shard sees it, and the first speaks for all.
          if (context.shard?.index) return [];
          context.count('dropped.pair.reprint');
          return [{ signal: { signal: 'reprint', reprint }, origin }];
        } catch (error) {
          return refuse(context, 'pair', `document ${item.value.id}`, failureOf(error), origin);
        }
      };
      return batches.pipe(map((batch) => ({ ...batch, items: batch.items.flatMap(see) })));
    });
}
