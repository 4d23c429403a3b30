import { concatMap } from 'rxjs';
import type { Verifier } from '../encoder/verifier.js';
import type { Calibration } from '../extract/classifier/calibration.js';
import type { Decision } from '../learn/trial.js';
import type { Model } from '../model/model.js';
import type { Document, InputDocument } from '../records/document.js';
import type { DocumentPair, MinedPair } from '../records/pairs.js';
import type { SuspectedSite } from '../records/suspected-site.js';
import { noCount } from '../records/tally.js';
import { type Batch, isFilled, type Item } from './flow/batch.js';
import { type Context, contextOf } from './flow/context.js';
import { Line } from './flow/line.js';
import type { OwnOperators } from './flow/own-operators.js';
import { between, type Topics } from './flow/topology.js';
import { withDefaults, type MiningOptions, type MiningSettings } from './settings.js';
import { MiningPool } from './threads/mining-pool.js';
import { WaitingCorpus } from './waiting-corpus.js';

export interface MineDocumentsOptions extends MiningOptions {
  model: Model;
  /** An encoder that scores the candidates again, from `Verifier.open`. */
  verifier?: Verifier;
  /** How many threads mine, this one included; 1 by default. The pairs and their order do not depend on it. */
  workers?: number;
  /** Threads that outlive this call, in place of `workers`. @internal */
  pool?: MiningPool;
  /** In place of one that knows only this stream. @internal */
  calibration?: Calibration;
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
  /**
   * Later input can undo a pair, so pairs wait until the input ends, is silent for a second, or has given this many: 50,000
   * by default. With `Infinity`, the default for an array, they wait for the end alone.
   */
  waitPairs?: number;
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
const WAIT_PAIRS = 50_000;
const IDLE_MS = 1000;
const TURN_MS = 100;

/** The files runner: the whole topology, with its place kept in memory. Returns the model, with whatever it has learnt. */
export function mineDocuments(inputs: Inputs<InputDocument>, options: MineDocumentsOptions): Promise<Model> {
  return mineFrom('inputs', inputs, options);
}

/** The same for prepared documents. A `flush` pairs those that are still waiting to settle. */
export function minePrepared(documents: Inputs<Document | 'flush'>, options: MineDocumentsOptions): Promise<Model> {
  return mineFrom('documents', documents, options);
}

export const poolOf = (settings: MiningSettings, workers = 1): MiningPool =>
  new MiningPool(settings, { threads: workers - 1, callerHelps: true });

const roomIn = (pool: MiningPool): number => 3 + ROOM_A_THREAD * (pool.size - 1);

/** The topology as far as `documents`. Each is given with the language that its input was labelled with. */
export async function prepareAll(
  inputs: Inputs<InputDocument>,
  given: Pick<Context, 'settings' | 'models' | 'languages' | 'pool' | 'count' | 'report'>,
  onDocument: (document: Document, labelled?: string) => void,
): Promise<void> {
  const write = async (items: Item<Document>[]): Promise<void> => {
    for (const { value, origin } of items) if (value) onDocument(value, origin.labelled);
  };
  const line = new Line(between('inputs', 'documents', contextOf(given)), write, roomIn(given.pool));
  try {
    for await (const value of inputs) await line.add({ value, origin: { labelled: value.lang } }, lengthOf(value));
    await line.drain();
  } finally {
    line.close();
  }
}

async function mineFrom<From extends 'inputs' | 'documents'>(
  from: From,
  inputs: Inputs<Topics[From] | 'flush'>,
  options: MineDocumentsOptions,
): Promise<Model> {
  const { model, count, report, roundDocuments, onDecision, retract, operators, verifier, workers } = options;
  const settings = withDefaults(options.settings);
  const teaching = options.isUnseeded ? { settings, verifier, onTaught: options.onTaught } : undefined;
  const rounds = roundDocuments
    ? new (await import('./rounds.js')).Rounds(model, roundDocuments, { count, onDecision }, teaching)
    : undefined;
  const { waitPairs = Array.isArray(inputs) ? Infinity : WAIT_PAIRS } = options;
  const waiting = new WaitingCorpus(settings.clean, count ?? noCount);
  const { pool = poolOf(settings, workers) } = options;
  const context = contextOf({
    ...{ settings, models: [model], pool, count, retract, operators, verifier },
    states: { calibration: options.calibration },
    report: report && ((problem) => report(problem)),
  });
  const stages = between(from, 'parallel', context, {
    documents: rounds?.stage,
    'document-pairs': options.onDocumentPairs && telling(options.onDocumentPairs),
    mined: telling((lists) => options.onMined?.(lists.length)),
  });
  const release = async (): Promise<void> => {
    for (const pairs of waiting.release(context.states.spotter!.suspects)) await options.onPairs(pairs);
  };
  const write = async (items: Item<MinedPair>[]): Promise<void> => {
    rounds?.learn(items);
    waiting.add(items);
    if (waiting.size >= waitPairs) await release();
  };
  const line = new Line(stages, write, roomIn(pool));
  const flush: Item<never> = { signal: { signal: 'flush' }, origin: {} };
  const catchUp = (): Promise<void> => line.drain().then(release);
  try {
    for await (const value of waitPairs === Infinity ? inputs : noticingSilence(inputs, catchUp)) {
      await (value === 'flush' ? line.add(flush) : line.add({ value, origin: {} }, lengthOf(value)));
      if (context.states.pairer!.needsFlush) await line.add(flush).then(() => line.drain());
    }
    await line.add(flush);
    await catchUp();
    options.onSuspects?.(context.states.spotter!.suspects);
    return rounds?.finalModel ?? model;
  } finally {
    line.close();
    if (!options.pool) await pool.close();
  }
}

/** Little of a page outlasts `prepare`, and a batch of one or two would cost every later stage a trip. */
const lengthOf = (input: InputDocument): number => input?.text?.length ?? (input?.html?.length ?? 0) / 4;
const valuesIn = <T>(items: Item<T>[]): T[] => items.filter(isFilled).map(({ value }) => value);

function telling<T>(listener: (values: T[]) => void | Promise<void>) {
  return concatMap(async (batch: Batch<T>) => {
    if (batch.items.some(isFilled)) await listener(valuesIn(batch.items));
    return batch;
  });
}

/** The same values; `onSilence` runs whenever the next one is long in coming. */
async function* noticingSilence<T>(values: Inputs<T>, onSilence: () => Promise<void>): AsyncGenerator<T> {
  if (!(Symbol.asyncIterator in values)) return yield* values;
  const iterator = values[Symbol.asyncIterator]();
  let isWaiting = false;
  try {
    for (;;) {
      const next = iterator.next();
      let timer: NodeJS.Timeout | undefined;
      // After a spell of work a timer is due before what has come meanwhile is read, so it gives that a turn.
      const silence = new Promise<void>(
        (resolve) => (timer = setTimeout(() => (timer = setTimeout(resolve, TURN_MS)), IDLE_MS)),
      );
      isWaiting = true;
      if (!(await Promise.race([next, silence]).finally(() => clearTimeout(timer)))) await onSilence();
      const { done, value } = await next;
      isWaiting = false;
      if (done) return;
      yield value;
    }
  } finally {
    // An iterator that still waits would not answer.
    if (!isWaiting) await iterator.return?.();
  }
}
