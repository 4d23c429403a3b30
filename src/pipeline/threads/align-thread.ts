import { Piscina } from 'piscina';
import type { RunAlignmentJob } from '../../model/train/align-corpus.js';
import { workerScript } from '../../records/package.js';
import type { AlignmentJob } from './align-worker.js';

/** Lends `use` a second thread for training, which takes one job at a time. */
export async function withAlignThread<T>(use: (runElsewhere: RunAlignmentJob) => Promise<T>): Promise<T> {
  const filename = workerScript('align-worker').href;
  // The next job waits on that thread, since this one may be too busy to hand it over.
  const pool = new Piscina({ filename, minThreads: 1, maxThreads: 1, concurrentTasksPerWorker: 2 });
  try {
    // A job is handed over on this thread, which is about to be busy with its own half.
    await pool.run(undefined);
    return await use((name, ...input) => pool.run({ name, input } satisfies AlignmentJob));
  } finally {
    await pool.destroy();
  }
}
