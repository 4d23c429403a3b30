import { Worker } from 'node:worker_threads';
import { workerScript } from '../../records/package.js';
import type { MoreTasks, Warn } from '../log.js';
import type { Connection, KafkaSettings } from './connection.js';
import type { GroupNews, GroupWorkerData } from './group-worker.js';
import type { Retrying } from './retrying.js';

const maxBusyMs = 30 * 60_000;

/**
 * Keeps this process in the group from a thread of its own. Restoring a large window holds the main thread for longer
 * than a session; if that cost the process its tasks, the window would pass from process to process for ever.
 */
export function shareTasks(
  settings: KafkaSettings,
  tasks: string[],
  { assign, later, warn }: { assign(tasks: string[]): void; later?: MoreTasks; warn: Warn },
  signal: AbortSignal,
): Promise<void> {
  const workerData: GroupWorkerData = { settings, tasks, maxBusyMs };
  const worker = new Worker(workerScript('group-worker'), { workerData });
  const pulse = setInterval(() => worker.postMessage('alive'), maxBusyMs / 100);
  const leave = (): void => worker.postMessage('leave');
  const offer = (more: string[]): void => worker.postMessage(more);
  later?.on('more', offer);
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
    later?.off('more', offer);
    signal.removeEventListener('abort', leave);
  });
}

/** What the group's members hold now, without joining it. */
export async function runningTasks(client: Retrying): Promise<string[] | undefined> {
  const groupId = `${client.settings.prefix}paramine`;
  const describe = async (c: Connection) => (await c.coordinator(groupId)).describeGroups({ groupIds: [groupId] });
  // A user who may only read topics cannot describe the group.
  const members = (await client.call(describe, 5000, 3000).catch(() => undefined))?.groups[0].members;
  const tasks = members?.flatMap(({ memberAssignment }) => JSON.parse(String(memberAssignment) || '[]') as string[]);
  // During a rebalance the members have no assignments.
  return members?.length && !tasks!.length ? undefined : tasks;
}
