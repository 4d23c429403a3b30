import { defer, map } from 'rxjs';
import { Originals } from '../../../clean/originals.js';
import { RepublisherSpotter } from '../../../clean/republishers/spotter.js';
import type { MinedPair } from '../../../records/pairs.js';
import type { Item, Stage } from '../batch.js';
import { type Context, stateOf } from '../context.js';

/** Flags the pairs of sites that seem to republish in machine translation, and settles which side is the original. */
export function spot(context: Context): Stage<MinedPair[]> {
  return (batches) =>
    defer(() => {
      const spotter = stateOf(context, 'spotter', () => new RepublisherSpotter(context.settings.clean, context));
      const originals = stateOf(context, 'originals', () => new Originals(context.journal));
      const mark = (item: Item<MinedPair[]>): Item<MinedPair[]> => {
        if (item.signal?.signal === 'reprint') spotter.noteReprint(item.signal.reprint);
        return item.value && !item.origin.isChosen
          ? { ...item, value: originals.mark(spotter.mark(item.value), (pair) => spotter.isExplained(pair)) }
          : item;
      };
      return batches.pipe(map((batch) => ({ ...batch, items: batch.items.map(mark) })));
    });
}
