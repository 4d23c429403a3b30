import type {
  Checkpoint,
  Log,
  MoreTasks,
  NewRecord,
  PartitionRange,
  PartitionReader,
  TaskWriter,
  Warn,
} from '../log.js';
import { TopicRemadeError, type Position, type TopicInfo } from '../log.js';
import type { TopicSpec } from '../topics.js';
import { Appender } from './appender.js';
import { checkTopics } from './check-topics.js';
import { CheckpointTable, withPlacesInForce } from './checkpoints.js';
import type { Connection, KafkaSettings } from './connection.js';
import { createTopics } from './create-topics.js';
import { provenEnd } from './deposed.js';
import { fetchRanges } from './fetch.js';
import { firstCall } from './first-call.js';
import { describeTopic, describeTopics, isForbidden } from './metadata.js';
import { OffsetMirror } from './offset-mirror.js';
import { TransactionalProducer } from './producer.js';
import { KafkaReader } from './reader.js';
import { Retrying } from './retrying.js';
import { runningTasks, shareTasks } from './share.js';
import { hasLostCheckpoints, openWriter } from './task-writer.js';
import { defaultTransactionMs, TransactionTime } from './transaction-time.js';

/** The log in Kafka. A task's outputs, state changes and checkpoint are records of one transaction. */
export class KafkaLog implements Log {
  readonly commitTimeoutMs: number;
  private readonly client: Retrying;
  private readonly appender: Appender;
  private readonly mirror: OffsetMirror;
  private readonly table = new CheckpointTable(this);
  private readonly opened = new Set<{ close(): void }>();
  private readonly times = new Map<string, TransactionTime>();
  private hasAnswered = false;

  constructor(
    private readonly settings: KafkaSettings,
    private readonly warn: Warn = () => {},
  ) {
    this.commitTimeoutMs = settings.transactionTimeoutMs ?? defaultTransactionMs;
    this.client = new Retrying(settings, warn);
    this.appender = new Appender(settings, this, warn);
    this.mirror = new OffsetMirror(settings);
  }

  async createTopics(topics: TopicSpec[], grow = false): Promise<string[]> {
    const changed = await this.call((connection) => createTopics(connection, topics, grow));
    for (const name of changed) await this.ranges(name);
    return changed;
  }

  async checkTopics(topics: TopicSpec[]): Promise<void> {
    const { refusals, warnings } = await this.call((connection) => checkTopics(connection, topics));
    if (refusals.length > 0) throw new Error(refusals.join('\n'));
    for (const warning of warnings) this.warn(warning);
    if (
      topics.some(({ name }) => name === 'state') &&
      (await hasLostCheckpoints({ log: this, table: this.table, endOf: this.endOf }))
    ) {
      throw new TopicRemadeError(`${this.settings.prefix}checkpoints`);
    }
  }

  describe(topic: string): Promise<TopicInfo | undefined> {
    return this.call(async (connection) => describeTopic(await connection.anyBroker(), this.settings.prefix + topic));
  }

  async forbids(topic: string): Promise<boolean> {
    const names = [this.settings.prefix + topic];
    return (await this.call(async (connection) => describeTopics(await connection.anyBroker(), names))).some(
      isForbidden,
    );
  }

  ranges(topic: string): Promise<PartitionRange[]> {
    return this.client.call((connection) => fetchRanges(connection, topic));
  }

  reader(topic: string, partition: number): PartitionReader {
    const reader = new KafkaReader(this.settings, topic, partition, this.warn, () => void this.opened.delete(reader));
    this.opened.add(reader);
    return reader;
  }

  async append(records: NewRecord[]): Promise<void> {
    if (records.length > 0) await this.appender.append(records);
  }

  async openTask(task: string, signal?: AbortSignal): Promise<TaskWriter> {
    const { settings, table, warn } = this;
    if (!this.times.has(task)) this.times.set(task, new TransactionTime(this.commitTimeoutMs));
    const producer = new TransactionalProducer(settings, task, this.times.get(task)!);
    this.opened.add(producer);
    const close = async (): Promise<void> => {
      producer.close();
      this.opened.delete(producer);
    };
    const onCommit = (positions: Position[]): void => this.mirror.note(task, positions);
    try {
      const context = { log: this, table, prefix: settings.prefix, warn, endOf: this.endOf, onCommit };
      return { ...(await openWriter(task, producer, context, signal)), close };
    } catch (error) {
      await close();
      throw error;
    }
  }

  async checkpoints(): Promise<ReadonlyMap<string, Checkpoint>> {
    return withPlacesInForce(await this.table.read(), (topics) => {
      const names = topics.map((topic) => this.settings.prefix + topic);
      return this.client.call(async (connection) => describeTopics(await connection.anyBroker(), names));
    });
  }

  runningTasks(): Promise<string[] | undefined> {
    return runningTasks(this.client);
  }

  share(tasks: string[], assign: (tasks: string[]) => void, signal: AbortSignal, later?: MoreTasks): Promise<void> {
    return shareTasks(this.settings, tasks, { assign, later, warn: this.warn }, signal);
  }

  async close(): Promise<void> {
    for (const open of [...this.opened, this.appender, this.client]) open.close();
    await this.mirror.close();
  }

  private readonly endOf = (topic: string, partition: number): Promise<number> =>
    this.client.call((connection) => provenEnd(connection, topic, partition));

  private async call<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const result = await (this.hasAnswered ? this.client.call(work) : firstCall(this.settings, work));
    this.hasAnswered = true;
    return result;
  }
}
