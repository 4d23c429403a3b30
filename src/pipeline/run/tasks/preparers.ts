import type { Checkpoint, Position } from '../../../log/log.js';
import { pause } from '../../../log/pause.js';
import type { TaskData } from '../task.js';
import type { Work } from '../work.js';

/**
 * With N preparers, the task `prepare.K` reads partition K of each input topic, for K from 1 to N - 1, and `prepare` reads
 * all the others. So when N grows, partitions only ever leave `prepare`, which says in its checkpoint where it left them:
 *
 *     prepare      reads news/1 up to 70 | commits "2 preparers; news/1 stood at 70", and reads it no more
 *     prepare.1    waits                 | reads news/1 from 70
 */
export interface PreparersState {
  preparers: number;
  handedOver: Record<string, Position>;
}

const POLL_MS = 500;

export const preparerName = (index: number): string => (index === 0 ? 'prepare' : `prepare.${index}`);

export function readsPartition(index: number, preparers: number, partition: number): boolean {
  return index === (partition < preparers ? partition : 0);
}

export function preparersStateIn(checkpoints: ReadonlyMap<string, Checkpoint>): PreparersState {
  const { own = {} } = (checkpoints.get('prepare')?.data ?? {}) as Partial<TaskData<PreparersState>>;
  return { preparers: own.preparers ?? 1, handedOver: own.handedOver ?? {} };
}

/** Gives up or takes over partitions, before any cursor is opened. Returns the test of which are this task's. */
export async function claimPartitions(
  work: Work<PreparersState>,
  index: number,
  wanted: number,
): Promise<(partition: number) => boolean> {
  const { own, cursors } = work;
  const { stream, signal } = work.context;
  const preparers = Math.max(wanted, own.preparers ?? 1);
  const reads = (partition: number): boolean => readsPartition(index, preparers, partition);
  if (index === 0 && preparers > 1) {
    const leaving = Object.entries(cursors.starts).filter(([, { partition }]) => !reads(partition));
    Object.assign(own, { preparers, handedOver: { ...own.handedOver, ...Object.fromEntries(leaving) } });
  }
  while (index > 0) {
    const state = preparersStateIn(await stream.log.checkpoints());
    if (state.preparers > index) {
      cursors.starts = { ...state.handedOver, ...cursors.starts };
      break;
    }
    await pause(POLL_MS, signal);
    signal.throwIfAborted();
  }
  return reads;
}
