import { getHeapStatistics } from 'node:v8';

const [leastBytes, firstBytes] = [16 << 10, 128 << 10];
/** Every task has a batch under way, and holds it decoded at several times its size. */
const mostBytes = Math.min(4 << 20, Math.floor(getHeapStatistics().heap_size_limit / 128));

/** The share of a transaction's time that a commit should take. The rest is for a quota's debts, and for hiccups. */
const aimedShare = 1 / 8;

/**
 * How many bytes to commit at once, learnt from how long commits take. It starts small and doubles while they are quick,
 * so under a quota it settles before any transaction has timed out.
 */
export class BatchSize {
  bytes = firstBytes;

  /** Times `commit`, which writes a batch of `bytes` and must end within `timeoutMs`. */
  async measure(bytes: number, timeoutMs: number, commit: () => Promise<void>): Promise<void> {
    const startedMs = performance.now();
    let succeeded = false;
    try {
      await commit();
      succeeded = true;
    } finally {
      this.note(bytes, (performance.now() - startedMs) / (timeoutMs * aimedShare), succeeded);
    }
  }

  private note(bytes: number, slowness: number, succeeded: boolean): void {
    if (slowness > 1) this.bytes = Math.max(leastBytes, Math.floor(this.bytes / Math.max(2, slowness)));
    else if (succeeded && slowness < 0.5 && bytes >= this.bytes) this.bytes = Math.min(mostBytes, 2 * this.bytes);
  }
}
