/** Aborts at the first SIGINT or SIGTERM, so that a command can finish what it has begun. A second one ends it at once. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController();
  const onSignal = (): void => {
    process.off('SIGINT', onSignal).off('SIGTERM', onSignal);
    stop.abort();
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  return stop.signal;
}

export interface StopClock {
  /** The time that `work` takes is not counted, and the count starts again after it. */
  pauseFor<T>(this: void, work: Promise<T>): Promise<T>;
}

/** Ends the process if it is still there this long after `stop`. Only for a command that loses nothing by a kill. */
export function exitWithin(stop: AbortSignal, seconds: number): StopClock {
  let timer: NodeJS.Timeout | undefined;
  let isPaused = false;
  const exit = (): void => {
    if (isPaused) return;
    process.stderr.write(`Could not stop within ${seconds} s, so ending now. What was committed is kept.\n`);
    process.exit(1);
  };
  stop.addEventListener('abort', () => (timer = setTimeout(exit, 1000 * seconds).unref()));
  return {
    pauseFor(work) {
      isPaused = true;
      return work.finally(() => {
        isPaused = false;
        timer?.refresh();
      });
    },
  };
}
