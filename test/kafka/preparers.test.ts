import kafkajs from 'kafkajs';
import { describe, expect, inject, test } from 'vitest';
import { Leaders } from '../../src/log/kafka/leaders.js';
import { record } from '../log/log-contract.js';
import { commandsFor, news } from '../pipeline/run-contract.js';
import { kafkaLocation, openForTest } from '../support/logs.js';

const brokers = inject('brokers');

describe.skipIf(!brokers)('preparers', () => {
  test('take over partitions where the first left them, and each document is prepared once', async () => {
    const location = kafkaLocation(brokers);
    const { env, call, run, tail } = await commandsFor(location);
    const { log } = await openForTest(location);
    const admin = new kafkajs.Kafka({ brokers: location.brokers, logLevel: kafkajs.logLevel.NOTHING }).admin();
    await admin.createPartitions({ topicPartitions: [{ topic: `${location.prefix}news`, count: 4 }] });
    await admin.disconnect();
    await expect.poll(async () => (await log.describe('news'))?.partitions, { timeout: 20_000 }).toBe(4);
    const documents = news(18);
    const send = (from: number) =>
      log.append(
        documents.slice(from, from + 12).map((one, i) => ({ ...record(JSON.stringify(one)), partition: i % 4 })),
      );

    await send(0);
    await run('--stages', 'prepare');
    await send(12);
    env.PARAMINE_PREPARERS = '3';
    await run('--stages', 'prepare');
    await send(24);
    env.PARAMINE_PREPARERS = '1';
    await run();

    const prepared = (await tail<{ id: string }>('documents')).map(({ id }) => id);
    expect(prepared.sort()).toEqual(documents.map(({ id }) => id).sort());
    const tallies = [...(await log.checkpoints())].filter(([task]) => task.startsWith('prepare'));
    expect(Object.fromEntries(tallies.map(([task, { data }]) => [task, data.tally.documents]))).toEqual({
      prepare: 12 + 6 + 6,
      'prepare.1': 3 + 3,
      'prepare.2': 3 + 3,
    });
    expect(new Set((await tail()).map(({ source }) => source.doc)).size).toBe(18);
    const { documents: counted } = JSON.parse((await call('status', '--json').catch((error) => error)).stdout);
    expect(counted.byLanguage).toEqual({ es: 18, en: 18 });
  });
});

test('partitions share a request only while they share a leader', async () => {
  const leaders = new Leaders('p.');
  const batches = ['a', 'b', 'c'].map((topic) => [record('x', topic)]);
  const show = (topic: string, leader: number) =>
    leaders.partitioner({
      topic: `p.${topic}`,
      partitionMetadata: [{ partitionId: 0, leader }],
      message: { partition: 0 },
    });
  const topicsOf = () => leaders.requestsOf(batches).map((group) => group.map(([{ topic }]) => topic).join(''));
  expect(topicsOf()).toEqual(['a', 'b', 'c']);
  [1, 2, 1].forEach((leader, at) => show('abc'[at], leader));
  expect(topicsOf()).toEqual(['ac', 'b']);
  const [group] = leaders.requestsOf(batches);
  expect(await leaders.toOneBroker(group, async () => (show('a', 1), show('c', 1), 'sent'))).toBe('sent');
  expect(await leaders.toOneBroker(group, async () => (show('a', 1), show('c', 2), 'sent'))).toBeUndefined();
  expect(topicsOf()).toEqual(['a', 'bc']);
});
