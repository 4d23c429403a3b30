import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Log, MoreTasks, NewRecord, PartitionRange, PartitionReader, TaskWriter, TopicInfo } from '../log.js';
import { TransientError } from '../log.js';
import { Bell } from '../cursor.js';
import { decodeEntry, encodeEntry, entryKey } from '../state-entry.js';
import type { TopicSpec } from '../topics.js';
import { claimTasks, liveOwners } from './claims.js';
import { appendedCount, appendRecords, endOf, fetchRecords, rangeOf, trimRecords } from './partitions.js';
import { withReserve } from './reserve.js';
import { checkpointsOf, expiredIn, partitionsOf, type StoredCheckpoint } from './retention.js';
import { Store } from './store.js';
import type { Tables } from './tables.js';
import { Watcher } from './watcher.js';

const trimEveryMs = 600_000;

/** The log in a folder. Any number of processes may append and read; each task has one writer. */
export class EmbeddedLog implements Log {
  readonly commitTimeoutMs = Infinity;
  private readonly store: Store;
  private readonly watcher: Watcher;
  private topics: TopicSpec[] = [];
  private closed = false;

  constructor(folder: string) {
    this.store = new Store(folder);
    this.watcher = new Watcher(folder, () => this.store.read(appendedCount));
  }

  async createTopics(topics: TopicSpec[], grow = false): Promise<string[]> {
    this.topics = topics.filter((topic) => topic.schema !== null);
    const lacking = (tables: Tables): TopicSpec[] =>
      this.topics.filter((topic) => partitionsOf(tables, topic.name) < (grow && topic.scales ? topic.partitions : 1));
    if (this.store.read((tables) => lacking(tables).length === 0 && tables.meta.doesExist(['id']))) return [];
    return this.store.write((tables) => {
      if (!tables.meta.doesExist(['id'])) tables.meta.putSync(['id'], randomUUID());
      return lacking(tables).map(({ name, partitions }) => (tables.meta.putSync(['topic', name], partitions), name));
    });
  }

  async describe(topic: string): Promise<TopicInfo | undefined> {
    const [partitions, id] = this.store.read(
      (tables) => [partitionsOf(tables, topic), tables.meta.get(['id'])] as const,
    );
    return partitions > 0 ? { partitions, id: id as string | undefined } : undefined;
  }

  async ranges(topic: string): Promise<PartitionRange[]> {
    return this.store.read((tables) =>
      Array.from({ length: partitionsOf(tables, topic) }, (_, partition) => rangeOf(tables, topic, partition)),
    );
  }

  reader(topic: string, partition: number): PartitionReader {
    let closed = false;
    const isClosed = (): boolean => closed || this.closed;
    return {
      read: async (offset, waitMs) => {
        // Reads are synchronous, so without this a backlog would keep signals and timers waiting.
        await setImmediate();
        const isDone = (): boolean => isClosed() || this.store.read((t) => endOf(t, topic, partition)) > offset;
        if (waitMs > 0 && !isDone()) await this.watcher.until(isDone, waitMs);
        if (isClosed()) throw new TransientError('The reader is closed.');
        return fetchRecords(this.store, topic, partition, offset);
      },
      close: () => {
        closed = true;
        this.watcher.check();
      },
    };
  }

  async append(records: NewRecord[]): Promise<void> {
    this.store.write((tables) => appendRecords(this.store, tables, records));
    this.watcher.check();
  }

  async openTask(task: string): Promise<TaskWriter> {
    const { store, watcher } = this;
    const { epoch, checkpoint } = store.write(({ meta }) => {
      const epoch = ((meta.get(['epoch', task]) as number | undefined) ?? 0) + 1;
      meta.putSync(['epoch', task], epoch);
      return { epoch, checkpoint: meta.get(['checkpoint', task]) as StoredCheckpoint | undefined };
    });
    return {
      checkpoint,
      readState: async (revive) =>
        store.read(({ state }) => {
          const entries = state.getRange({ start: `${task}/`, end: `${task}0` });
          return new Map(entries.map(({ value }) => (store.touched(value.length), decodeEntry(value, revive))));
        }),
      commit: async ({ records, changes, checkpoint }) => {
        store.write((tables) => {
          if (tables.meta.get(['epoch', task]) !== epoch) {
            throw new Error(`Another process has taken over ${task} in the state folder ${store.folder}.`);
          }
          appendRecords(store, tables, records);
          for (const [key, value] of changes) {
            if (value === undefined) tables.state.removeSync(entryKey(task, key));
            else tables.state.putSync(entryKey(task, key), encodeEntry(key, value));
          }
          tables.meta.putSync(['checkpoint', task], { ...checkpoint, committedAtMs: Date.now() });
        });
        watcher.check();
      },
      close: async () => {},
    };
  }

  async checkpoints(): Promise<Map<string, StoredCheckpoint>> {
    return this.store.read(checkpointsOf);
  }

  async runningTasks(): Promise<string[]> {
    return this.store.read((tables) => [...liveOwners(tables, this.store.folder).keys()]);
  }

  async share(
    first: string[],
    assign: (tasks: string[]) => void,
    signal: AbortSignal,
    later?: MoreTasks,
  ): Promise<void> {
    const [offered, tasks, leaves]: [string[], string[], (() => void)[]] = [[...first], [], []];
    const bell = new Bell();
    const offer = (more: string[]): void => (offered.push(...more), bell.ring());
    later?.on('more', offer);
    try {
      do {
        const more = offered.splice(0);
        if (more.length === 0 && leaves.length > 0) await this.trim(tasks, Date.now(), signal);
        else {
          // What has expired goes before any task writes, since its pages may be all the room there is.
          await withReserve(this.store.folder, async () => {
            leaves.push(claimTasks(this.store, more));
            tasks.push(...more);
            await this.trim(tasks, Date.now(), signal);
          });
          assign([...tasks]);
        }
        await bell.wait(signal, trimEveryMs);
      } while (!signal.aborted);
    } finally {
      later?.off('more', offer);
      for (const leave of leaves) leave();
    }
  }

  /** Deletes what is past its retention. */
  async trim(running: string[], nowMs: number, signal?: AbortSignal): Promise<void> {
    const { store } = this;
    for (const { topic, partition, offset, beforeMs } of store.read((t) => expiredIn(t, this.topics, running, nowMs))) {
      while (!signal?.aborted && trimRecords(store, topic, partition, offset, beforeMs)) await setImmediate();
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    this.watcher.close();
    this.store.close();
  }
}
