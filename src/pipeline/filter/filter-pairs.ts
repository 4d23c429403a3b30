import { SeenPairs } from '../../clean/seen-pairs.js';
import { LEAST_VERIFIED, type Verifier } from '../../encoder/verifier.js';
import type { Model } from '../../model/model.js';
import { messageOf } from '../../records/errors.js';
import { workerScript } from '../../records/package.js';
import type { DroppedPair, MinedPair, TextPair } from '../../records/pairs.js';
import { type Count, noCount } from '../../records/tally.js';
import { expectFunction, expectIterable, expectModel } from '../arguments.js';
import type { Batch, Item } from '../flow/batch.js';
import { inOrder } from '../flow/in-order.js';
import { Line } from '../flow/line.js';
import { Threads } from '../threads/threads.js';
import { defaultFilterSettings, type FilterSettings } from './settings.js';
import { type CorpusRow, createSieve, type Sifted } from './sieve.js';
import { verifySifted } from './verify-sifted.js';

const BATCH_ROWS = 200;
const BATCHES_A_THREAD = 12;
/** A thread takes about a second to start and warm up, which a corpus of fewer batches does not repay. */
const BATCHES_BEFORE_THREADS = 4;

export interface FilterOptions {
  model: Model;
  /** An encoder that scores the pairs again, from `Verifier.open`. */
  verifier?: Verifier;
  /** Any setting left out has its default. */
  settings?: Partial<FilterSettings>;
  /** How many threads judge, this one included; 1 by default. The result does not depend on it. */
  workers?: number;
  count?: Count;
  /** Each is awaited, so a slow writer slows the reader. */
  onPairs(pairs: MinedPair[]): void | Promise<void>;
  onDropped?(dropped: DroppedPair[]): void | Promise<void>;
}

/** Cleans a parallel corpus in bounded memory. Each pair goes to `onPairs` or to `onDropped`, in the order it came. */
export async function filterPairs(
  pairs: AsyncIterable<TextPair | CorpusRow> | Iterable<TextPair | CorpusRow>,
  { model, verifier, workers = 1, count = noCount, onPairs, onDropped, ...options }: FilterOptions,
): Promise<void> {
  expectIterable(pairs, 'pairs');
  expectModel(model);
  expectFunction(onPairs, 'onPairs');
  const settings = { ...defaultFilterSettings, ...options.settings };
  const { threshold } = settings;
  // The encoder may lift a pair over the threshold, so the sieve must let it pass.
  if (verifier) settings.threshold = Math.min(threshold, LEAST_VERIFIED);
  const seen = settings.dedup ? new SeenPairs(settings.dedupHorizonPairs) : undefined;
  const sieve = await createSieve(model, settings);
  const threads = new Threads<CorpusRow[], Sifted[]>(
    {
      script: workerScript('filter-worker'),
      workerData: { modelBytes: model.bytes, settings },
      here: (rows) => rows.map(sieve),
      jobsBeforeThreads: BATCHES_BEFORE_THREADS,
    },
    { threads: workers - 1, callerHelps: true },
  );
  const sift = async (batch: Batch<CorpusRow>): Promise<Batch<Sifted>> => {
    const sifted = await threads.run(batch.items.map(({ value }) => value!)).catch((error: unknown) => {
      throw new Error(`A batch of pairs failed: ${messageOf(error)}. Try --workers 1.`, { cause: error });
    });
    const verified = verifier ? await verifySifted(sifted, verifier, threshold) : sifted;
    return { ...batch, items: verified.map((value) => ({ value, origin: {} })) };
  };
  const write = async (items: Item<Sifted>[]): Promise<void> => {
    const [kept, dropped]: [MinedPair[], DroppedPair[]] = [[], []];
    for (const { pair, print, reason: fault } of items.map(({ value }) => value!)) {
      const repeat = print && seen?.see(print);
      const reason = repeat ? `dedup.${repeat}` : fault;
      if (reason === undefined) kept.push(pair);
      else dropped.push({ reason, pair });
      count('pairs');
      count(reason === undefined ? 'kept' : `dropped.${reason}`);
    }
    if (kept.length > 0) await onPairs(kept);
    if (dropped.length > 0) await onDropped?.(dropped);
  };
  const room = BATCHES_A_THREAD * workers;
  const line = new Line(inOrder(sift, room), write, room, BATCH_ROWS);
  try {
    let number = 0;
    for await (const pair of pairs) {
      const place = String(++number);
      const value: CorpusRow =
        'texts' in pair ? pair : { texts: [pair[0], pair[1]], details: { place, sides: [{}, {}] } };
      await line.add({ value, origin: {} });
    }
    await line.drain();
  } finally {
    line.close();
    await threads.close();
  }
}
