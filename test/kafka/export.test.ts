import { expect, inject, it } from 'vitest';
import { LogFeed } from '../../src/pipeline/export-feed.js';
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
