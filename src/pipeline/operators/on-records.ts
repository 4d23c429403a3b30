import { concatWith, defer, map, mergeMap, of, type OperatorFunction } from 'rxjs';
import { expectModel } from '../arguments.js';
import { type Batch, isFilled, type Stage } from '../flow/batch.js';
import { type Context, contextOf } from '../flow/context.js';
import type { MiningOptions } from '../settings.js';

/** Stages as an operator over plain records, with a state for each subscription. The source's end is a flush. */
export function onRecords<In, Out>(
  stages: (context: Context) => Stage<In, Out>,
  { report, ...given }: MiningOptions & Partial<Pick<Context, 'models' | 'languages' | 'states' | 'pool' | 'verifier'>>,
  flushes = true,
): OperatorFunction<In, Out> {
  for (const model of given.models ?? []) expectModel(model);
  const last: Batch<In> = { items: flushes ? [{ signal: { signal: 'flush' }, origin: {} }] : [] };
  return (records) =>
    defer(() =>
      records.pipe(
        map((value): Batch<In> => ({ items: [{ value, origin: {} }] })),
        concatWith(of(last)),
        stages(contextOf({ ...given, report: report && ((problem) => report(problem)), states: { ...given.states } })),
        mergeMap(({ items }) => items.filter(isFilled).map(({ value }) => value)),
      ),
    );
}
