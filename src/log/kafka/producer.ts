import type { Producer, Transaction } from 'kafkajs';
import type { NewRecord, Position } from '../log.js';
import { Connection, requestTimeoutMs, type KafkaSettings } from './connection.js';
import { findCoordinator } from './coordinator.js';
import { concerning, hasType } from './errors.js';
import { Leaders } from './leaders.js';
import { bytesOf, maxPartBytes, splitRecord } from './parts.js';
import type { TransactionTime } from './transaction-time.js';

/** kafkajs overflows the stack on a very long batch. */
const maxBatchRecords = 5000;

/**
 * One epoch of a transactional id. It is never used again after a failure: kafkajs is wedged by a failed commit, and
 * only a new epoch stops a delayed commit from ending a later transaction.
 */
export class TransactionalProducer {
  /** Where the last transaction's first record went, from which its outcome can be read. */
  firstWritten: Position | undefined;
  private readonly id: string;
  private readonly timeoutMs: number;
  private readonly connection: Connection;
  private readonly producer: Producer;
  private readonly leaders: Leaders;
  private open: Transaction | undefined;

  constructor(
    private readonly settings: KafkaSettings,
    name: string,
    private readonly time: TransactionTime,
  ) {
    this.id = `${settings.prefix}paramine.${name}`;
    this.timeoutMs = time.ms;
    this.leaders = new Leaders(settings.prefix);
    this.connection = new Connection(settings);
    this.producer = this.connection.producer({
      transactionalId: this.id,
      transactionTimeout: this.timeoutMs,
      createPartitioner: () => this.leaders.partitioner,
    });
  }

  /** Fences earlier producers and settles their open transaction. kafkajs does so at `transaction`, not at `connect`. */
  async fence(): Promise<void> {
    await this.call(`the transactional id ${this.id}`, async () => {
      await this.producer.connect();
      this.open = await this.producer.transaction();
    });
  }

  commit(records: NewRecord[]): Promise<void> {
    return this.time.watch(records, this.timeoutMs, async () => {
      const own = `the transactional id ${this.id}`;
      this.firstWritten = undefined;
      const transaction = this.open ?? (await this.call(own, () => this.producer.transaction()));
      this.open = undefined;
      for (const request of this.leaders.requestsOf(batchesOf(records))) await this.send(transaction, request);
      await this.call(own, () => transaction.commit());
    });
  }

  close(): void {
    this.connection.close();
  }

  private async send(transaction: Transaction, batches: NewRecord[][]): Promise<void> {
    const topicMessages = batches.map((batch) => ({
      topic: this.settings.prefix + batch[0].topic,
      messages: batch.map(({ key, value, headers, partition }) => ({ partition, key, value, headers })),
    }));
    const names = [...new Set(topicMessages.map(({ topic }) => topic))];
    const written = await this.call(`the topic ${names.join(' or ')}`, () =>
      this.leaders.toOneBroker(batches, () => transaction.sendBatch({ topicMessages })),
    );
    if (!written) {
      // Under the same sequence numbers, so a broker that has one already takes it for the repeat that it is.
      for (const batch of batches) await this.send(transaction, [batch]);
      return;
    }
    const { topic, partition } = batches[0][0];
    const first = written.find((answer) => answer.topicName === names[0] && answer.partition === partition)!;
    this.firstWritten ??= { topic, partition, offset: Number(first.baseOffset) };
  }

  /** A quota can hold a request back for as long as the transaction lasts. */
  private call<T>(about: string, work: () => Promise<T>): Promise<T> {
    const { connection, settings, id } = this;
    const explained = async (error: Error): Promise<never> => {
      if (hasType(error, 'KafkaJSGroupCoordinatorNotFound')) {
        await findCoordinator(await connection.anyBroker(), 'transactional id', id, settings.connectTimeoutMs);
      }
      throw concerning(about, error);
    };
    return connection.call(() => work().catch(explained), Math.max(requestTimeoutMs, this.timeoutMs));
  }
}

/** Batches of one partition each, in order, and each under the broker's default size limit. */
function batchesOf(records: NewRecord[]): NewRecord[][] {
  const batches: NewRecord[][] = [];
  const filling = new Map<string, { records: NewRecord[]; bytes: number }>();
  for (const record of records.flatMap(splitRecord)) {
    const place = `${record.topic}/${record.partition}`;
    const bytes = bytesOf(record);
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
