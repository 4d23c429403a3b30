import { Worker } from 'node:worker_threads';
import type { Warn } from '../log.js';
import type { KafkaSettings } from './connection.js';
import type { GroupNews, GroupWorkerData } from './group-worker.js';

const maxBusyMs = 30 * 60_000;

/**
 * Keeps this process in the group from a thread of its own. Restoring a large window holds the main thread for longer
 * than a session; if that cost the process its tasks, the window would pass from process to process for ever.
 */
export function shareTasks(
  settings: KafkaSettings,
  tasks: string[],
  { assign, warn }: { assign(tasks: string[]): void; warn: Warn },
  signal: AbortSignal,
): Promise<void> {
  const workerData: GroupWorkerData = { settings, tasks, maxBusyMs };
  const worker = new Worker(new URL('./group-worker.js', import.meta.url), { workerData });
  const pulse = setInterval(() => worker.postMessage('alive'), maxBusyMs / 100);
  const leave = (): void => worker.postMessage('leave');
  if (signal.aborted) leave();
  signal.addEventListener('abort', leave);
  return new Promise<void>((resolve, reject) => {
    worker.on('error', reject).on('exit', () => resolve());
    worker.on('message', (news: GroupNews) => {
      if ('share' in news) assign(news.share);
      else if ('warning' in news) warn(news.warning);
      else reject(new Error(news.failure));
    });
  }).finally(() => {
    clearInterval(pulse);
    signal.removeEventListener('abort', leave);
  });
}
