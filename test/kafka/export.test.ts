import { setTimeout } from 'node:timers/promises';
import kafkajs from 'kafkajs';
import { expect, inject, it, onTestFinished } from 'vitest';
import { Connection } from '../../src/log/kafka/connection.js';
import { LogFeed } from '../../src/pipeline/export/feed.js';
import { Retractions } from '../../src/pipeline/retractions.js';
import { exportShards } from '../../src/sinks/export/export.js';
import { pairOf } from '../sinks/sample-pair.js';
import { kafkaLocation, openForTest, temporaryFolder } from '../support/logs.js';

it.skipIf(!inject('brokers'))('exports from Kafka across the gaps of transactions, and heeds retractions', async () => {
  const stream = await openForTest(kafkaLocation(inject('brokers')));
  const folder = temporaryFolder();
  const publish = (...docs: string[]): Promise<void> =>
    stream.append(
      'parallel',
      docs.map((doc) => pairOf(`frase ${doc}`, `sentence ${doc}`, {}, doc)),
    );
  const exportAll = () => {
    const options = { untilIdle: true, shardPairs: 10, shardIntervalMs: Infinity, warn: expect.unreachable };
    return exportShards(new LogFeed(stream, options), folder, options);
  };

  await publish('a', 'b');
  expect((await exportAll()).pairs).toBe(2);
  await publish('c');
  await publish('d');
  await stream.append('retractions', [{ document: 'end' }]);
  const manifest = await exportAll();
  expect([manifest.shards.map((shard) => shard.pairs), manifest.dropped]).toEqual([[2, 1], { retracted: 1 }]);
  expect(await exportAll()).toEqual(manifest);
});

it.skipIf(!inject('brokers'))('waits for a retraction that lies behind an open transaction', async () => {
  const location = kafkaLocation(inject('brokers'));
  const stream = await openForTest(location);
  const connection = new Connection(location);
  onTestFinished(() => connection.close());
  const createPartitioner = kafkajs.Partitioners.DefaultPartitioner;
  const producer = connection.kafka.producer({ transactionalId: `${location.prefix}other`, createPartitioner });
  await producer.connect();
  const open = await producer.transaction();
  await open.send({ topic: `${location.prefix}retractions`, messages: [{ value: '{"document":"aborted"}' }] });
  await stream.append('retractions', [{ document: 'behind' }]);
  const retracted = new Retractions(stream, expect.unreachable).current();
  await setTimeout(500);
  await open.abort();
  expect([...(await retracted).retracted]).toEqual(['behind']);
});
