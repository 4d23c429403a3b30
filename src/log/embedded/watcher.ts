import { watch, type FSWatcher } from 'node:fs';

/** For file systems that do not report another process's writes. */
const pollMs = 500;

interface Waiter {
  isDone(): boolean;
  deadlineMs: number;
  wake(): void;
}

/** Wakes readers that wait for records, after this process's writes or another's. */
export class Watcher {
  private readonly waiters = new Set<Waiter>();
  private timer: NodeJS.Timeout | undefined;
  private readonly events: FSWatcher | undefined;
  private seen: unknown;

  /** `version` changes with every append, so a look costs the same however many readers wait. */
  constructor(
    folder: string,
    private readonly version: () => unknown,
  ) {
    try {
      // Every write ends by removing the folder's lock file.
      this.events = watch(folder, { persistent: false }, (event) => event === 'rename' && this.look());
      this.events.on('error', () => {});
    } catch {
      // The system has no watches left, and the timer will do.
    }
  }

  /** Resolves once `isDone`, or after `waitMs`. */
  until(isDone: () => boolean, waitMs: number): Promise<void> {
    this.timer ??= setInterval(() => this.look(), pollMs);
    return new Promise((wake) => this.waiters.add({ isDone, deadlineMs: performance.now() + waitMs, wake }));
  }

  close(): void {
    this.events?.close();
    this.check();
  }

  private look(): void {
    if (this.waiters.size > 0) this.check(orBroken(() => this.seen !== (this.seen = this.version())));
  }

  check(hasChanged = true): void {
    const nowMs = performance.now();
    for (const waiter of this.waiters) {
      if (nowMs < waiter.deadlineMs && !(hasChanged && orBroken(waiter.isDone))) continue;
      this.waiters.delete(waiter);
      waiter.wake();
    }
    if (this.waiters.size > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }
}

/** A reader woken by a failure meets it again in its own read, where it can be reported. */
function orBroken(test: () => boolean): boolean {
  try {
    return test();
  } catch {
    return true;
  }
}
