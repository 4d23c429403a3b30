import type { Bell } from '../../log/cursor.js';
import type { Checkpoint, Log } from '../../log/log.js';
import { signalRecord, type DocumentNote } from './headers.js';
import type { Supervisor } from './supervisor.js';
import { stageNames } from './task.js';
import { type Task } from './work.js';

/** Other processes' commits are not heard, only looked for. */
const pollMs = 250;

/** How far a task has read a partition: the least of its cursors on it. */
export function offsetIn(checkpoint: Checkpoint | undefined, topic: string, partition: number): number {
  const positions = Object.values(checkpoint?.positions ?? {});
  const offsets = positions.filter((p) => p.topic === topic && p.partition === partition).map((p) => p.offset);
  return offsets.length > 0 ? Math.min(...offsets) : 0;
}

/** Gives a test of whether the task has passed all that its inputs hold now. */
export async function passingOf(log: Log, { name, inputs }: Task): Promise<() => Promise<boolean>> {
  const ends: { topic: string; partition: number; end: number }[] = [];
  for (const { topic, reads } of inputs) {
    for (const [partition, { writtenEnd }] of (await log.ranges(topic)).entries())
      if (reads?.(partition) ?? true) ends.push({ topic, partition, end: writtenEnd });
  }
  return async () => {
    const checkpoint = (await log.checkpoints()).get(name);
    return ends.every(({ topic, partition, end }) => offsetIn(checkpoint, topic, partition) >= end);
  };
}

/**
 * Returns once these tasks have dealt with what is in the log, whichever process runs them. Stage by stage: when one is
 * done, all that it wrote is in the next one's input. Documents that wait to settle are released, as at the end of a
 * file, by a record in `documents`.
 */
export async function untilIdle(
  log: Log,
  { tasks, grow }: { tasks: Task[]; grow(): Promise<void> },
  supervisor: Supervisor,
  bell: Bell,
  signal: AbortSignal,
): Promise<void> {
  const until = async (holds: () => boolean | Promise<boolean>): Promise<void> => {
    while (!signal.aborted && !(await holds())) await bell.wait(signal, pollMs);
  };
  const isPolling = ({ name, stage }: Task): boolean =>
    stage === 'sources' && (supervisor.states.get(name) ?? 'finished') !== 'finished';
  await until(() => supervisor.hasShare && !tasks.some(isPolling));

  for (const stage of stageNames) {
    if (signal.aborted) return;
    // The stages before have committed every language that this one is to mine.
    await grow();
    if (stage === 'pair' && tasks.some((task) => task.stage === 'prepare' || task.stage === 'pair')) {
      await log.append([signalRecord<DocumentNote>('documents', { signal: 'flush' })]);
    }
    for (const task of tasks.filter((task) => task.stage === stage)) await until(await passingOf(log, task));
  }
}
