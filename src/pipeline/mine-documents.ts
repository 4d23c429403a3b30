import { concatMap } from 'rxjs';
import { machineTranslatedGiven } from '../clean/republishers/spotter.js';
import type { Verifier } from '../encoder/verifier.js';
import type { Decision } from '../learn/trial.js';
import type { Model } from '../model/model.js';
import type { Document, InputDocument } from '../records/document.js';
import type { DocumentPair, MinedPair } from '../records/pairs.js';
import type { SuspectedSite } from '../records/suspected-site.js';
import { type Batch, isFilled, type Item } from './flow/batch.js';
import { contextOf } from './flow/context.js';
import { Line } from './flow/line.js';
import type { OwnOperators } from './flow/own-operators.js';
import { between, type Topics } from './flow/topology.js';
import { withDefaults, type MiningOptions } from './settings.js';
import { MiningPool } from './threads/mining-pool.js';
import { WaitingPairs } from './waiting-pairs.js';

export interface MineDocumentsOptions extends MiningOptions {
  model: Model;
  /** An encoder that scores the candidates again, from `Verifier.open`. */
  verifier?: Verifier;
  /** How many threads mine, this one included; 1 by default. The pairs and their order do not depend on it. */
  workers?: number;
  /** Operators of your own, to go between the stages. */
  operators?: OwnOperators;
  /** Turns learning on: the model may change after each round of this many documents. */
  roundDocuments?: number;
  /** The model has no seed, so with learning on it teaches itself from the documents as they come. */
  isUnseeded?: boolean;
  /** Told, after each self-teaching, how many translations it is likely to have learnt from. */
  onTaught?(translations: number): void;
  /** Told why learning publishes or rejects each new model. */
  onDecision?(decision: Decision): void;
  /** Each is awaited, so a slow writer slows the reader. */
  onPairs(pairs: MinedPair[]): void | Promise<void>;
  onDocumentPairs?(pairs: DocumentPair[]): void | Promise<void>;
  /** Told how many more document pairs have been mined. */
  onMined?(documentPairs: number): void;
  /** Told, when the input has ended, of the sites that seem to republish in machine translation. */
  onSuspects?(sites: SuspectedSite[]): void;
  /** Told the id of each paired post that its author has deleted. */
  retract?(id: string): void;
}

type Inputs<T> = AsyncIterable<T> | Iterable<T>;

/** Batches under way, for each thread but the first: enough to ride out a run of long translated articles. */
const ROOM_A_THREAD = 24;

/** The files runner: the whole topology, with its place kept in memory. Returns the model, with whatever it has learnt. */
export function mineDocuments(inputs: Inputs<InputDocument>, options: MineDocumentsOptions): Promise<Model> {
  return mineFrom('inputs', inputs, options);
}

/** The same for prepared documents. A `flush` pairs those that are still waiting to settle. */
export function minePrepared(documents: Inputs<Document | 'flush'>, options: MineDocumentsOptions): Promise<Model> {
  return mineFrom('documents', documents, options);
}

async function mineFrom<From extends 'inputs' | 'documents'>(
  from: From,
  inputs: Inputs<Topics[From] | 'flush'>,
  options: MineDocumentsOptions,
): Promise<Model> {
  const { model, count, report, roundDocuments, onDecision, retract, operators, verifier, workers = 1 } = options;
  const settings = withDefaults(options.settings);
  const teaching = options.isUnseeded ? { settings, verifier, onTaught: options.onTaught } : undefined;
  const rounds = roundDocuments
    ? new (await import('./rounds.js')).Rounds(model, roundDocuments, { count, onDecision }, teaching)
    : undefined;
  // A site is suspected only after some of its pairs have passed, so to leave them all out, all pairs must wait.
  const waiting = settings.clean.excludeMachineTranslated ? await WaitingPairs.open() : undefined;
  const pool = new MiningPool(settings, { threads: workers - 1, callerHelps: true });
  const context = contextOf({
    ...{ settings, models: [model], pool, count, retract, operators, verifier },
    report: report && ((problem) => report(problem)),
  });
  const stages = between(from, 'parallel', context, {
    documents: rounds?.stage,
    'document-pairs': options.onDocumentPairs && telling(options.onDocumentPairs),
    mined: telling((lists) => options.onMined?.(lists.length)),
  });
  const write = async (items: Item<MinedPair>[]): Promise<void> => {
    rounds?.learn(items);
    const pairs = valuesIn(items);
    if (pairs.length > 0) await (waiting ? waiting.add(pairs) : options.onPairs(pairs));
  };
  const line = new Line(stages, write, 3 + ROOM_A_THREAD * (workers - 1));
  const flush: Item<never> = { signal: { signal: 'flush' }, origin: {} };
  try {
    for await (const value of inputs)
      await (value === 'flush' ? line.add(flush) : line.add({ value, origin: {} }, lengthOf(value)));
    await line.add(flush);
    await line.drain();
    const { suspects } = context.states.spotter!;
    if (waiting) await release(waiting, suspects, options);
    options.onSuspects?.(suspects);
    return rounds?.finalModel ?? model;
  } finally {
    line.close();
    await Promise.all([pool.close(), waiting?.close()]);
  }
}

const lengthOf = (input: InputDocument): number => (input?.text ?? input?.html)?.length ?? 0;
const valuesIn = <T>(items: Item<T>[]): T[] => items.filter(isFilled).map(({ value }) => value);

function telling<T>(listener: (values: T[]) => void | Promise<void>) {
  return concatMap(async (batch: Batch<T>) => {
    if (batch.items.some(isFilled)) await listener(valuesIn(batch.items));
    return batch;
  });
}

async function release(waiting: WaitingPairs, suspects: SuspectedSite[], options: MineDocumentsOptions): Promise<void> {
  const { count } = options;
  const isLeftOut = machineTranslatedGiven(suspects);
  for await (const list of waiting.lists()) {
    const pairs = list.filter((pair) => !isLeftOut(pair));
    for (const pair of list.filter(isLeftOut)) count?.('dropped.clean.machine-translated', 1, () => pair);
    count?.('kept', pairs.length - list.length);
    if (pairs.length > 0) await options.onPairs(pairs);
  }
}
