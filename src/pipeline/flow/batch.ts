import type { OperatorFunction } from 'rxjs';
import type { Model } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import type { Reprint } from '../../records/reprint.js';
import type { Revision, Withdrawal } from '../../records/revision.js';

/** Something that happens at one place among the records. Every stage passes it on. */
export type Signal =
  /** Whatever waits to settle is released. */
  | { signal: 'flush' }
  /** A round of learning has ended, with self-teaching if it names a sample; or learning goes back to an earlier model. */
  | { signal: 'round'; round?: number; sample?: { from: number; end: number } }
  | { signal: 'reset'; model?: string }
  /** The documents that taught a model are paired again with it. It goes no further than `pair`. */
  | { signal: 'again'; documents: readonly (Document | 'flush')[] }
  | { signal: 'reprint'; reprint: Reprint }
  /** A document has been edited or deleted. `dedup` answers with a withdrawal for each pair that this touches. */
  | { signal: 'revision'; revision: Revision }
  | { signal: 'withdrawal'; withdrawal: Withdrawal };

/** The input record that an item came of. A runner adds what it needs to commit it. */
export interface Origin {
  /** The model that is in use at this place in the stream, if not the first. */
  model?: Model;
  /** When it was written to the log. */
  arrivedMs?: number;
  /** The language that the input gave itself. */
  labelled?: string;
  /** Its pairs have been chosen already. */
  isChosen?: boolean;
}

export interface Item<T> {
  value?: T;
  signal?: Signal;
  origin: Origin;
}

/**
 * What flows between the stages. A stage gives its batches in order, and passes on every `receipt`: when that reaches the
 * sink, all that the source sent up to it has been dealt with, so the source may send more, or commit.
 */
export interface Batch<T> {
  items: Item<T>[];
  receipt?: number;
  /** The source had nothing more at hand. */
  isCaughtUp?: boolean;
}

export type Stage<In, Out = In> = OperatorFunction<Batch<In>, Batch<Out>>;

export type Filled<T> = Item<T> & { value: T };

export const isFilled = <T>(item: Item<T>): item is Filled<T> => item.value !== undefined;

/** The batch with each value replaced by what it gives. Signals keep their places. */
export function mapValues<In, Out>(batch: Batch<In>, give: (value: In, origin: Origin) => readonly Out[]): Batch<Out> {
  const items = batch.items.flatMap((item): Item<Out>[] =>
    isFilled(item)
      ? give(item.value, item.origin).map((value) => ({ value, origin: item.origin }))
      : [item as Item<never>],
  );
  return { ...batch, items };
}

/** Pieces of at most `size` items, with one model each. The last has the receipt. */
export function split<T>({ items, ...rest }: Batch<T>, size: number): Batch<T>[] {
  const pieces: Item<T>[][] = [[]];
  for (const item of items) {
    const last = pieces.at(-1)!;
    if (last.length === size || (last.length > 0 && last[0].origin.model !== item.origin.model)) pieces.push([item]);
    else last.push(item);
  }
  return pieces.map((piece, at) => (at === pieces.length - 1 ? { ...rest, items: piece } : { items: piece }));
}
