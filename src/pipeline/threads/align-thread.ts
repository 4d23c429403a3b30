import { Piscina } from 'piscina';
import type { RunAlignmentJob } from '../../model/train/align-corpus.js';
import { workerScript } from '../../records/package.js';
import type { AlignmentJob } from './align-worker.js';

/** Lends `use` a second thread for word alignment, which takes one job at a time. */
export async function withAlignThread<T>(use: (runElsewhere: RunAlignmentJob) => Promise<T>): Promise<T> {
  const pool = new Piscina({ filename: workerScript('align-worker').href, minThreads: 1, maxThreads: 1 });
  try {
    // A job is handed over on this thread, which is about to be busy with its own half.
    await pool.run(undefined);
    return await use((name, ...input) => pool.run({ name, input } satisfies AlignmentJob));
  } finally {
    await pool.destroy();
  }
}
