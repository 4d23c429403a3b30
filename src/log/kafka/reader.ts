import {
  TopicRemadeError,
  type Fetched,
  type LogRecord,
  type PartitionRange,
  type PartitionReader,
  type Warn,
} from '../log.js';
import type { BatchRecord } from './batches.js';
import { requestTimeoutMs, type Connection, type KafkaSettings } from './connection.js';
import { fetchPartition, fetchRanges, type FetchAnswer } from './fetch.js';
import { confirmLeader } from './deposed.js';
import { LastingError, MissingTopicError } from './errors.js';
import { describeTopic } from './metadata.js';
import { partHeader, partOf } from './parts.js';
import { Retrying } from './retrying.js';

/** No topic is deleted, made again and filled this fast, so on a busy stream most fetches need not ask for its id. */
const freshMs = 200;

/** Has a connection of its own, since the broker answers nothing else on one while a fetch waits. */
export class KafkaReader implements PartitionReader {
  private readonly client: Retrying;
  private checked: Connection | undefined;
  private identifiedAtMs = -Infinity;

  constructor(
    private readonly settings: KafkaSettings,
    private readonly topic: string,
    private readonly partition: number,
    warn: Warn,
    private readonly onClose: () => void = () => {},
  ) {
    this.client = new Retrying(settings, warn);
  }

  async read(offset: number, waitMs: number, topicId?: string): Promise<Fetched> {
    const { topic, partition } = this;
    const answer = await this.fetch(offset, waitMs, topicId);
    const records: LogRecord[] = [];
    for (const [i, record] of answer.records.entries()) {
      // A split value stands at its first part's offset, so a reader that resumes among the parts just skips them.
      const part = partOf(record);
      if (part && part.index > 0) continue;
      const whole = part ? await this.join(record, part.count, answer.records.slice(i + 1), answer.next) : record;
      const { offset, key, value, headers, writtenAtMs, damage } = whole;
      records.push({ topic, partition, offset, key, value, headers, writtenAtMs, ...(damage && { damage }) });
    }
    return { ...answer, records };
  }

  close(): void {
    this.client.close();
    this.onClose();
  }

  /** Other producers' records may lie between the parts. All were committed together, so all are already written. */
  private async join(first: BatchRecord, count: number, rest: BatchRecord[], next: number): Promise<BatchRecord> {
    const parts = [first];
    let writtenEnd: number | undefined;
    for (;;) {
      for (const record of rest) {
        const isNext = record.producerId === first.producerId && partOf(record)?.index === parts.length;
        if (isNext && parts.length < count) parts.push(record);
      }
      if (parts.length >= count) break;
      writtenEnd ??= (await this.client.call((c) => fetchRanges(c, this.topic)))[this.partition].writtenEnd;
      if (next >= writtenEnd) return { ...first, damage: `Only ${parts.length} of its ${count} parts are there.` };
      ({ records: rest, next } = await this.fetch(next, 1000));
    }
    const headers = { ...first.headers };
    delete headers[partHeader];
    return { ...first, headers, value: Buffer.concat(parts.map((part) => part.value ?? Buffer.alloc(0))) };
  }

  private fetch(offset: number, waitMs: number, topicId?: string): Promise<FetchAnswer> {
    const { topic, partition } = this;
    return this.client.call(async (connection) => {
      // First of all on a new connection, as the topic may have come back without this partition.
      if (this.checked !== connection) await this.identify(connection, topicId);
      const isFirst = this.checked !== (this.checked = connection);
      const answer = await fetchPartition(connection, topic, partition, offset, waitMs);
      const isFresh = topicId !== undefined && performance.now() - this.identifiedAtMs < freshMs;
      if (answer && (answer.next === offset || isFresh) && !isFirst) return answer;
      const range = answer ? undefined : (await fetchRanges(connection, topic))[partition];
      if (range && offset > range.writtenEnd) await confirmLeader(connection, topic, partition);
      // An id never comes back, so if it is the same after the answer, the answer was from that topic.
      const id = await this.identify(connection, topicId, partition);
      this.identifiedAtMs = performance.now();
      return { ...(answer ?? this.outside(offset, range!)), topicId: id };
    }, waitMs + requestTimeoutMs);
  }

  /** The topic's id, by the word of a partition's leader or of any broker. */
  private async identify(connection: Connection, expected?: string, partition?: number): Promise<string | undefined> {
    const name = this.settings.prefix + this.topic;
    const broker = await (partition === undefined ? connection.anyBroker() : connection.leader(this.topic, partition));
    const found = await describeTopic(broker, name);
    if (!found) throw new MissingTopicError(name);
    if (expected && found.id && found.id !== expected) throw new TopicRemadeError(name);
    return found.id;
  }

  private outside(offset: number, { start, end, writtenEnd }: PartitionRange): FetchAnswer {
    if (offset < start) return { records: [], next: start, end, start };
    if (offset <= writtenEnd) return { records: [], next: offset, end };
    throw new LastingError(
      `${this.settings.prefix}${this.topic}/${this.partition} ends at offset ${writtenEnd}, before the place kept ` +
        `at ${offset}: the topic was deleted or cut. Restore it, or start afresh under another kafka.prefix.`,
    );
  }
}
