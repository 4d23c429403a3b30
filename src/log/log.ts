import type { EventEmitter } from 'node:events';
import type { TopicSpec } from './topics.js';

export interface NewRecord {
  topic: string;
  partition: number;
  key?: string;
  /** Null for a signal, whose meaning is in its headers. */
  value: Buffer | null;
  headers?: Record<string, string>;
}

export interface LogRecord extends NewRecord {
  offset: number;
  headers: Record<string, string>;
  /** When it was written, by the wall clock. Event time is inside the value. */
  writtenAtMs: number;
  /** Set when the log could not unpack the record; `value` then holds the raw bytes. */
  damage?: string;
}

export interface Fetched {
  records: LogRecord[];
  /** Where to read on. Offsets have gaps, so this can move with no record. */
  next: number;
  /** The end of what is committed in the partition. */
  end: number;
  /** Set if retention has removed the offset asked for: the first offset that it left. */
  start?: number;
  /** The id of the topic that answered, if that was looked at. */
  topicId?: string;
}

/** Reads one partition's committed records in order, about a megabyte at a time. */
export interface PartitionReader {
  /**
   * Waits up to `waitMs` when there is nothing at `offset`, and for as long as the log cannot be reached. Throws a
   * `TopicRemadeError` if the topic is no longer the one with `topicId`.
   */
  read(offset: number, waitMs: number, topicId?: string): Promise<Fetched>;
  /** Ends a `read` under way, which then rejects. */
  close(): void;
}

export interface PartitionRange {
  start: number;
  /** The end of what can be read now. */
  end: number;
  /** The end of what is written; past `end` while a transaction is open. */
  writtenEnd: number;
}

export interface Position {
  topic: string;
  partition: number;
  /** The next offset to read. */
  offset: number;
  /** The topic that the offset counts in, as `TopicInfo.id`. */
  topicId?: string;
}

/** Offsets that retention removed before a reader came to them; `to` is exclusive. */
export interface Loss {
  topic: string;
  partition: number;
  from: number;
  to: number;
}

export interface TopicInfo {
  partitions: number;
  /** Tells the topic from an earlier one of its name. Kafka has these from 2.8 on. */
  id?: string;
}

/** How far a task has come. */
export interface Checkpoint {
  /** By the name the task gives each of its readers. */
  positions: Record<string, Position>;
  /** Small JSON data of the task's own. */
  data: Record<string, unknown>;
  /** By the wall clock. The log sets it. */
  committedAtMs?: number;
}

export interface Commit {
  records: NewRecord[];
  /** Changes to the task's state, as JSON data; `undefined` deletes a key. */
  changes: ReadonlyMap<string, unknown>;
  checkpoint: Checkpoint;
}

/** Gives what is to be kept of each entry of a state as it is read, since all of them may not fit in the heap. */
export type Revive = (key: string, value: unknown) => unknown;

/** The sole right to commit for one task. Opening another for the same task fences this one. */
export interface TaskWriter {
  checkpoint: Checkpoint | undefined;
  /** The committed state. Read it before the first commit. */
  readState(revive?: Revive): Promise<Map<string, unknown>>;
  /** All or nothing. After a failure the outcome is unknown: close this writer and open another. */
  commit(commit: Commit): Promise<void>;
  close(): Promise<void>;
}

export type MoreTasks = EventEmitter<{ more: [tasks: string[]] }>;

export interface Log {
  /** How long a commit or an append may take. */
  readonly commitTimeoutMs: number;
  /** Creates the missing topics, grows those marked `scales` if `grow` is set, and returns the names it changed. */
  createTopics(topics: TopicSpec[], grow?: boolean): Promise<string[]>;
  /** Refuses topics that are set up so that they would lose records, in a log where that can be. */
  checkTopics?(topics: TopicSpec[]): Promise<void>;
  /** Undefined if there is no such topic. Until the log has answered once, this gives up when it does not. */
  describe(topic: string): Promise<TopicInfo | undefined>;
  /** Whether the log hides the topic from this user, in a log where that can be. */
  forbids?(topic: string): Promise<boolean>;
  /** One range a partition. */
  ranges(topic: string): Promise<PartitionRange[]>;
  reader(topic: string, partition: number): PartitionReader;
  /** Writes all the records or none, once. Calls must not overlap. */
  append(records: NewRecord[]): Promise<void>;
  openTask(task: string, signal?: AbortSignal): Promise<TaskWriter>;
  /** Every task's last checkpoint, whichever process runs it. In a topic that has been made again, it stands at 0. */
  checkpoints(): Promise<ReadonlyMap<string, Checkpoint>>;
  /** The tasks that a live process holds now; undefined if the log will not say. It disturbs none of them. */
  runningTasks(): Promise<string[] | undefined>;
  /**
   * Offers to run `tasks` until `signal`, and calls `assign` with this process's share whenever it changes. Each `more` event
   * of `later` adds tasks to the offer.
   */
  share(tasks: string[], assign: (tasks: string[]) => void, signal: AbortSignal, later?: MoreTasks): Promise<void>;
  close(): Promise<void>;
}

/** A failure that passes, such as a lost connection or a fenced writer: start again from the last checkpoint. */
export class TransientError extends Error {
  override name = 'TransientError';
}

/** A service beside the log is away. A command that is meant to end does not wait for it for ever. */
export class ServiceError extends TransientError {}

/** The offsets that were kept for a topic count in an earlier one of its name. */
export class TopicRemadeError extends Error {
  override name = 'TopicRemadeError';

  constructor(readonly topic: string) {
    super(
      `The topic ${topic} was deleted and made again, so the place kept in it means nothing. ` +
        'Start afresh under another kafka.prefix.',
    );
  }
}

export type Warn = (message: string) => void;

export function originOf({ topic, partition, offset }: LogRecord): string {
  return `${topic}/${partition}@${offset}`;
}

export function describeLoss({ topic, partition, from, to }: Loss, prefix: string): string {
  return `Retention removed offsets ${from} to ${to - 1} of ${prefix}${topic}/${partition} before they were read.`;
}
