import { Observable, type OperatorFunction } from 'rxjs';

/** An Observable cannot be slowed, so a source that is always faster ends in an error rather than in all memory. */
const maxWaiting = 100_000;

/** Like `mergeMap` over promises, with results in the order of their inputs and a bounded queue. */
export function inOrder<In, Out>(work: (value: In) => Promise<Out>, concurrency = 1): OperatorFunction<In, Out> {
  return (source) =>
    new Observable((subscriber) => {
      const waiting = new Map<number, In>();
      const finished = new Map<number, Out>();
      let [received, started, emitted, ended] = [0, 0, 0, false];
      const advance = (): void => {
        while (finished.has(emitted)) subscriber.next(remove(finished, emitted++));
        while (!subscriber.closed && started < received && started - emitted < concurrency) {
          const index = started++;
          work(remove(waiting, index)).then(
            (result) => (finished.set(index, result), advance()),
            (error: unknown) => subscriber.error(error),
          );
        }
        if (ended && emitted === received) subscriber.complete();
      };
      const overrun = `Over ${maxWaiting} records wait. Slow the source, or use mineDocuments, which pulls its input.`;
      return source.subscribe({
        next(value) {
          if (waiting.size >= maxWaiting) return subscriber.error(new Error(overrun));
          waiting.set(received++, value);
          advance();
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => ((ended = true), advance()),
      });
    });
}

function remove<T>(map: Map<number, T>, index: number): T {
  const value = map.get(index)!;
  map.delete(index);
  return value;
}
