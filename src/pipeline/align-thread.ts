import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { RunAlignmentJob } from '../model/train/align-corpus.js';

/** Lends `use` a second thread for word alignment, which takes one job at a time. */
export async function withAlignThread<T>(use: (runElsewhere: RunAlignmentJob) => Promise<T>): Promise<T> {
  const worker = new Worker(new URL('./align-worker.js', import.meta.url));
  try {
    return await use(async (name, ...input) => {
      worker.postMessage({ name, input });
      return (await once(worker, 'message'))[0];
    });
  } finally {
    await worker.terminate();
  }
}
