import { map, mergeMap, pipe } from 'rxjs';
import type { Model } from '../../../model/model.js';
import type { Kind, Kinds, Outcome } from '../../threads/jobs.js';
import { type Batch, type Filled, isFilled, mapValues, type Origin, split, type Stage } from '../batch.js';
import type { Context } from '../context.js';
import { inOrder } from '../in-order.js';

interface Work<In, Out, K extends Kind> {
  kind: K;
  /** The most records in one job. */
  size: number;
  /** The stream's first record is a job of its own, since a cold thread is slow and the first pair would wait for the rest. */
  startsSmall?: boolean;
  /** What the job needs of a record; nothing if the record needs no such job. */
  pack(value: In, model: Model): Kinds[K]['input'] | undefined;
  /** Runs in the order of the records. */
  unpack(outcome: Outcome<K> | undefined, value: In, origin: Origin): Out[];
}

/** Jobs that a stage may have under way, for each thread. */
const JOBS_A_THREAD = 12;

/** A stateless stage: its batches are worked on side by side, and come out in order. */
export function inThreads<In, Out, K extends Kind>({ pool, models }: Context, work: Work<In, Out, K>): Stage<In, Out> {
  const run = async (batch: Batch<In>): Promise<() => Batch<Out>> => {
    const filled: Filled<In>[] = batch.items.filter(isFilled);
    const model = filled[0]?.origin.model;
    const packed = filled.map(({ value }) => work.pack(value, model ?? models[0]));
    const inputs = packed.filter((input) => input !== undefined);
    const outcomes =
      inputs.length > 0 ? await pool.run({ kind: work.kind, models: model ? [model] : models, inputs }) : [];
    return () => mapValues(batch, (value, origin) => work.unpack(packed.shift() && outcomes.shift(), value, origin));
  };
  let isFirst = Boolean(work.startsSmall);
  const jobsIn = (batch: Batch<In>): Batch<In>[] => {
    if (!isFirst || batch.items.length === 0) return split(batch, work.size);
    isFirst = false;
    return [{ items: batch.items.slice(0, 1) }, ...split({ ...batch, items: batch.items.slice(1) }, work.size)];
  };
  return pipe(
    mergeMap(jobsIn),
    inOrder(run, JOBS_A_THREAD * pool.size),
    map((unpack) => unpack()),
  );
}
