import type { Fetched, LogRecord, PartitionReader, Warn } from '../log.js';
import type { BatchRecord } from './batches.js';
import { requestTimeoutMs, type KafkaSettings } from './connection.js';
import { fetchPartition, fetchRanges, type FetchAnswer } from './fetch.js';
import { partHeader, partOf } from './parts.js';
import { Retrying } from './retrying.js';

/** Has a connection of its own, since the broker answers nothing else on one while a fetch waits. */
export class KafkaReader implements PartitionReader {
  private readonly client: Retrying;

  constructor(
    settings: KafkaSettings,
    private readonly topic: string,
    private readonly partition: number,
    private readonly warn: Warn,
    private readonly onClose: () => void = () => {},
  ) {
    this.client = new Retrying(settings, warn);
  }

  async read(offset: number, waitMs: number): Promise<Fetched> {
    const { topic, partition } = this;
    const answer = await this.fetch(offset, waitMs);
    const records: LogRecord[] = [];
    for (const [i, record] of answer.records.entries()) {
      // A split value stands at its first part's offset, so a reader that resumes among the parts just skips them.
      const part = partOf(record);
      if (part && part.index > 0) continue;
      const whole = part ? await this.join(record, part.count, answer.records.slice(i + 1), answer.next) : record;
      const { offset, key, value, headers, writtenAtMs, damage } = whole;
      records.push({ topic, partition, offset, key, value, headers, writtenAtMs, ...(damage && { damage }) });
    }
    return { records, next: answer.next, end: answer.end };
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

  private async fetch(offset: number, waitMs: number): Promise<FetchAnswer> {
    const { topic, partition } = this;
    const fetch = this.client.call(
      (connection) => fetchPartition(connection, topic, partition, offset, waitMs),
      waitMs + requestTimeoutMs,
    );
    const answer = await fetch;
    if (answer) return answer;
    const { start, end, writtenEnd } = (await this.client.call((c) => fetchRanges(c, topic)))[partition];
    if (offset > writtenEnd) {
      throw new Error(
        `${topic}/${partition} ends at offset ${writtenEnd}, before the checkpoint at ${offset}: the topic was ` +
          'deleted or cut. Restore it, or start afresh under another kafka.prefix.',
      );
    }
    if (offset > 0 && offset < start) {
      this.warn(`Kafka's retention deleted offsets ${offset} to ${start - 1} of ${topic}/${partition} unread.`);
    }
    return { records: [], next: Math.max(offset, start), end };
  }
}
