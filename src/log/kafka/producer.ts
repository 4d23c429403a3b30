import kafkajs, { type Producer, type Transaction } from 'kafkajs';
import type { NewRecord, Position } from '../log.js';
import { Connection, type KafkaSettings } from './connection.js';
import { maxPartBytes, splitRecord } from './parts.js';

/** kafkajs overflows the stack on a very long batch. */
const maxBatchRecords = 5000;

/** A dead producer's open transaction holds readers up for this long, unless a successor fences it sooner. */
const transactionTimeoutMs = 30_000;

/**
 * One epoch of a transactional id. It is never used again after a failure: kafkajs is wedged by a failed commit, and
 * only a new epoch stops a delayed commit from ending a later transaction.
 */
export class TransactionalProducer {
  /** Where the last transaction's first record went, from which its outcome can be read. */
  firstWritten: Position | undefined;
  private readonly connection: Connection;
  private readonly producer: Producer;
  private open: Transaction | undefined;

  constructor(
    private readonly settings: KafkaSettings,
    name: string,
  ) {
    this.connection = new Connection(settings);
    this.producer = this.connection.kafka.producer({
      transactionalId: `${settings.prefix}paramine.${name}`,
      transactionTimeout: transactionTimeoutMs,
      allowAutoTopicCreation: false,
      createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
    });
  }

  /** Fences earlier producers and settles their open transaction. kafkajs does so at `transaction`, not at `connect`. */
  async fence(): Promise<void> {
    await this.connection.call(async () => {
      await this.producer.connect();
      this.open = await this.producer.transaction();
    });
  }

  async commit(records: NewRecord[]): Promise<void> {
    const { connection, settings } = this;
    this.firstWritten = undefined;
    const transaction = this.open ?? (await connection.call(() => this.producer.transaction()));
    this.open = undefined;
    // One partition a request: when one of two brokers fails, kafkajs sends to both again, under new sequence numbers.
    for (const batch of batchesOf(records)) {
      const { topic, partition } = batch[0];
      const messages = batch.map(({ key, value, headers }) => ({ partition, key, value, headers }));
      const [written] = await connection.call(() => transaction.send({ topic: settings.prefix + topic, messages }));
      this.firstWritten ??= { topic, partition, offset: Number(written.baseOffset) };
    }
    await connection.call(() => transaction.commit());
  }

  close(): void {
    this.connection.close();
  }
}

/** Batches of one partition each, in order, and each under the broker's default size limit. */
function batchesOf(records: NewRecord[]): NewRecord[][] {
  const batches: NewRecord[][] = [];
  const filling = new Map<string, { records: NewRecord[]; bytes: number }>();
  for (const record of records.flatMap(splitRecord)) {
    const place = `${record.topic}/${record.partition}`;
    const bytes = (record.value?.length ?? 0) + Buffer.byteLength(JSON.stringify([record.key, record.headers])) + 32;
    let batch = filling.get(place);
    if (!batch || batch.bytes + bytes > maxPartBytes || batch.records.length === maxBatchRecords) {
      filling.set(place, (batch = { records: [], bytes: 0 }));
      batches.push(batch.records);
    }
    batch.records.push(record);
    batch.bytes += bytes;
  }
  return batches;
}
