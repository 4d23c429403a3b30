import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../records/errors.js';
import type { KafkaSettings } from './connection.js';
import { Group } from './group.js';

export interface GroupWorkerData {
  settings: KafkaSettings;
  tasks: string[];
  /** How long the main thread may stay busy before it counts as hung. */
  maxBusyMs: number;
}

export type GroupNews = { share: string[] } | { warning: string } | { failure: string };

const port = parentPort!;
const { settings, tasks, maxBusyMs } = workerData as GroupWorkerData;
const tell = (news: GroupNews): void => port.postMessage(news);
const leave = new AbortController();

// Beating for a process that is stuck for good would keep its tasks from those that can do them.
const watchdog = setTimeout(() => {
  tell({ failure: `This process was busy for over ${maxBusyMs / 1000} s, so it gave up its tasks. Start it again.` });
  leave.abort();
}, maxBusyMs);
const group = new Group(settings, tasks, (warning) => tell({ warning }));
port.on('message', (message: 'alive' | 'leave' | string[]) => {
  if (message === 'alive') watchdog.refresh();
  else if (message === 'leave') leave.abort();
  else group.offer(message);
});

try {
  await group.run((share) => tell({ share }), leave.signal);
} catch (error) {
  tell({ failure: messageOf(error) });
}
process.exit();
