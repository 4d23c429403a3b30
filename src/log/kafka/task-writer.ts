import { createHash } from 'node:crypto';
import { TopicRemadeError, type Log, type Position, type TaskWriter, type Warn } from '../log.js';
import { Changelog } from './changelog.js';
import { checkpointRecord, type CheckpointTable } from './checkpoints.js';
import type { TransactionalProducer } from './producer.js';

export interface WriterContext {
  log: Pick<Log, 'describe' | 'ranges' | 'reader'>;
  table: CheckpointTable;
  prefix: string;
  warn: Warn;
  /** Past all that a partition holds, whichever broker believes itself its leader. */
  endOf(topic: string, partition: number): Promise<number>;
  onCommit(positions: Position[]): void;
}

/** Fence first, then read: only then can no earlier writer add to what we have read. */
export async function openWriter(
  task: string,
  producer: TransactionalProducer,
  { log, table, prefix, warn, endOf, onCommit }: WriterContext,
  signal?: AbortSignal,
): Promise<Omit<TaskWriter, 'close'>> {
  await producer.fence();
  const checkpoint = (await table.read(await endOf('checkpoints', 0), signal)).get(task);
  const ranges = await log.ranges('state');
  const topicId = (await log.describe('state'))?.id;
  let { statePartition, stateTopicId } = checkpoint ?? {};
  const wasRemade = stateTopicId && topicId && stateTopicId !== topicId;
  // A checkpoint that has no id to go by still shows it, when its partition has never been written.
  const isBlank = !stateTopicId && statePartition !== undefined && !ranges[statePartition]?.writtenEnd;
  if (wasRemade || isBlank) {
    throw new TopicRemadeError(`${prefix}state`);
  }
  if (statePartition !== undefined && ranges[statePartition].start > 0) {
    const lost = `offsets 0 to ${ranges[statePartition].start - 1} of ${prefix}state/${statePartition}`;
    warn(`Kafka has removed ${lost}, so ${task} may have forgotten part of its state.`);
  }
  const hash = createHash('sha256').update(task).digest().readUInt32BE();
  const changelog = new Changelog(task, statePartition ?? hash % ranges.length);
  return {
    checkpoint,
    readState: async (revive) =>
      statePartition === undefined
        ? new Map()
        : changelog.read(log, await endOf('state', statePartition), signal, revive),
    commit: async ({ records, changes, checkpoint }) => {
      if (changes.size > 0) statePartition = changelog.partition;
      if (statePartition !== undefined) stateTopicId = topicId;
      const last = checkpointRecord(task, { ...checkpoint, statePartition, stateTopicId });
      await producer.commit([...records, ...changelog.recordsOf(changes), last]);
      onCommit(Object.values(checkpoint.positions));
    },
  };
}

/** State is committed with a checkpoint, so state with none beside it means that `checkpoints` has been made again. */
export async function hasLostCheckpoints({
  log,
  table,
  endOf,
}: Pick<WriterContext, 'log' | 'table' | 'endOf'>): Promise<boolean> {
  if ((await table.read()).size > 0) return false;
  for (const [partition, { start, end }] of (await log.ranges('state')).entries()) {
    const reader = log.reader('state', partition);
    try {
      for (let offset = start; offset < end;) {
        const { records, next } = await reader.read(offset, 500);
        if (records.some(({ value }) => value)) return (await table.read(await endOf('checkpoints', 0))).size === 0;
        offset = next;
      }
    } finally {
      reader.close();
    }
  }
  return false;
}
