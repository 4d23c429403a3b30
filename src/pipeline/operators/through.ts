import { from, lastValueFrom, toArray, type OperatorFunction } from 'rxjs';

/** How a runner drives an operator: one batch at a time, so that it reads no faster than the operator works. */
export function through<In, Out>(batch: readonly In[], operator: OperatorFunction<In, Out>): Promise<Out[]> {
  return lastValueFrom(from(batch).pipe(operator, toArray()));
}
