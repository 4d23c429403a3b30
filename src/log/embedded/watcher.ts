/** Another process's writes cannot be heard, only looked for. This costs about 0.3% of a core. */
const pollMs = 100;

interface Waiter {
  isDone(): boolean;
  wake(): void;
}

/** Wakes readers that wait for records: at once after this process's writes, and by one shared timer after others'. */
export class Watcher {
  private readonly waiters = new Set<Waiter>();
  private timer: NodeJS.Timeout | undefined;

  /** Resolves once `isDone`, or after `waitMs`. */
  until(isDone: () => boolean, waitMs: number): Promise<void> {
    const deadline = performance.now() + waitMs;
    this.timer ??= setInterval(() => this.check(), pollMs);
    return new Promise((wake) => this.waiters.add({ isDone: () => isDone() || performance.now() >= deadline, wake }));
  }

  check(): void {
    for (const waiter of this.waiters) {
      if (!isDoneOrBroken(waiter)) continue;
      this.waiters.delete(waiter);
      waiter.wake();
    }
    if (this.waiters.size > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }
}

/** A reader woken by a failure meets it again in its own read, where it can be reported. */
function isDoneOrBroken(waiter: Waiter): boolean {
  try {
    return waiter.isDone();
  } catch {
    return true;
  }
}
