import { Piscina } from 'piscina';
import type { RunTrainingJob } from '../../learn/training-jobs.js';
import { workerScript } from '../../records/package.js';
import type { TrainingJob } from './training-worker.js';

/** Lends `use` a second thread for training, which takes one job at a time. */
export async function withTrainingThread<T>(use: (runElsewhere: RunTrainingJob) => Promise<T>): Promise<T> {
  const filename = workerScript('training-worker').href;
  // The next job waits on that thread, since this one may be too busy to hand it over.
  const pool = new Piscina({ filename, minThreads: 1, maxThreads: 1, concurrentTasksPerWorker: 2 });
  try {
    // A job is handed over on this thread, which is about to be busy with its own half.
    await pool.run(undefined);
    return await use((name, ...input) => {
      const result = pool.run({ name, input } satisfies TrainingJob);
      // A job may fail before it is awaited, or be cut off by another's failure. Whoever awaits it is still told.
      result.catch(() => {});
      return result;
    });
  } finally {
    await pool.destroy();
  }
}
