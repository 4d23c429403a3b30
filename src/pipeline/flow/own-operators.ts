import { concatMap, defer, identity } from 'rxjs';
import type { Document } from '../../records/document.js';
import { entriesUnder, type Journal, journalUnder } from '../../records/journal.js';
import type { DocumentPair, MinedPair } from '../../records/pairs.js';
import type { Count } from '../../records/tally.js';
import { type Batch, isFilled, mapValues, type Stage } from './batch.js';

/** The places between two stages, and what passes each. */
interface Places {
  /** After `prepare`. */
  documents: Document;
  /** After `pair`. */
  documentPairs: DocumentPair;
  /** The candidates of each document pair, before the unlikely and the repeated are dropped. */
  candidates: MinedPair[];
  /** After `dedup`. */
  pairs: MinedPair;
}

/** An operator's own keys and JSON values. Its changes are committed with the records that caused them. */
export class OperatorState {
  private readonly values: Map<string, unknown>;

  constructor(
    private readonly journal: Journal,
    saved: Iterable<readonly [string, unknown]>,
  ) {
    this.values = new Map(saved);
  }

  get<T>(key: string): T | undefined {
    return this.values.get(key) as T | undefined;
  }

  set(key: string, value: unknown): void {
    this.values.set(key, value);
    this.journal.put(key, value);
  }

  delete(key: string): void {
    if (this.values.delete(key)) this.journal.delete(key);
  }
}

/** Makes an operator. It is called again after every failure, with the state of the last commit. */
export type OwnOperator<T> = (tools: { state: OperatorState; count: Count }) => Stage<T>;

export type OwnOperators = { [Place in keyof Places]?: OwnOperator<Places[Place]> };

interface Surroundings {
  operators?: OwnOperators;
  journal: Journal;
  saved: Iterable<readonly [string, unknown]>;
  count: Count;
}

/** The user's operator for a place, if there is one. */
export function own<Place extends keyof Places>(
  { operators, journal, saved, count }: Surroundings,
  place: Place,
): Stage<Places[Place]> {
  const create: OwnOperator<Places[Place]> | undefined = operators?.[place];
  if (!create) return identity;
  const name = `operator/${place}`;
  return (batches) =>
    defer(() => {
      const state = new OperatorState(journalUnder(name, journal), entriesUnder(name, saved));
      return batches.pipe(create({ state, count }));
    });
}

/** An operator that replaces each record by those that `give` returns: none, itself, or others. One at a time, in order. */
export function eachRecord<T>(give: (record: T) => readonly T[] | Promise<readonly T[]>): Stage<T> {
  return concatMap(async (batch): Promise<Batch<T>> => {
    const given: (readonly T[])[] = [];
    for (const { value } of batch.items.filter(isFilled)) given.push(await give(value));
    return mapValues(batch, () => given.shift()!);
  });
}
