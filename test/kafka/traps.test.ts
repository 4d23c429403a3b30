// Each way in which kafkajs 2.2.4 would break the guarantee, tried on a real broker.
import { createHook } from 'node:async_hooks';
import { setTimeout } from 'node:timers/promises';
import kafkajs from 'kafkajs';
import { describe, expect, inject, onTestFinished, test, vi } from 'vitest';
import { KafkaLog as BuiltKafkaLog } from '../../dist/log/kafka/kafka-log.js';
import { Bell, Cursor } from '../../src/log/cursor.js';
import { Connection } from '../../src/log/kafka/connection.js';
import { RawCluster } from '../../src/log/kafka/internals.js';
import { TransientError } from '../../src/log/log.js';
import { commitOf, record } from '../log/log-contract.js';
import { kcat, kcatValues } from '../support/kcat.js';
import { kafkaLocation, openForTest, readAll, textsOf } from '../support/logs.js';

const brokers = inject('brokers');

/** Our log, and plain kafkajs producers that stand for other people's. */
async function setUp() {
  const location = kafkaLocation(brokers);
  const stream = await openForTest(location);
  const topic = `${location.prefix}news`;
  const connection = new Connection(location);
  onTestFinished(() => connection.close());
  const begin = async (name: string) => {
    const createPartitioner = kafkajs.Partitioners.DefaultPartitioner;
    const producer = connection.kafka.producer({ transactionalId: location.prefix + name, createPartitioner });
    await producer.connect();
    const transaction = await producer.transaction();
    const send = (value: string, more = {}, to = topic) =>
      transaction.send({ topic: to, messages: [{ value, ...more }] });
    return { ...transaction, send };
  };
  return { location, stream, log: stream.log, topic, begin, connection };
}

describe.skipIf(!brokers)('reading', () => {
  test('aborted records stay hidden when transactions abort in another order than they began', async () => {
    const { log, topic, begin } = await setUp();
    const [a, b, c] = await Promise.all(['a', 'b', 'c'].map(begin));
    await a.send('aborted a');
    await b.send('aborted b');
    await c.send('kept');
    await b.abort();
    await c.commit();
    await a.abort();
    expect(await textsOf(log, 'news')).toEqual(['kept']);
    if (inject('kcat')) expect((await kcatValues(brokers, topic)).map(String)).toEqual(['kept']);
  });

  test('and when a read starts inside several of them', async () => {
    const { log, begin } = await setUp();
    const open = await Promise.all(['a', 'b', 'c'].map(begin));
    for (const transaction of [...open, ...open.toReversed()]) await transaction.send('aborted');
    for (const transaction of open) await transaction.abort();
    for (let from = 0; from < 6; from++) expect(await readAll(log, 'news', 0, from)).toEqual([]);
  });

  test('a data key of four zero bytes is not taken for a marker', async () => {
    const { log, begin } = await setUp();
    const aborted = await begin('a');
    await aborted.send('aborted', { key: Buffer.alloc(4) });
    await aborted.send('aborted too');
    await aborted.abort();
    const kept = await begin('a');
    await kept.send('kept', { key: Buffer.alloc(4) });
    await kept.commit();
    expect(await textsOf(log, 'news')).toEqual(['kept']);
  });

  test('a cursor moves past markers, so lag reaches zero', async () => {
    const { log, begin } = await setUp();
    const transaction = await begin('a');
    await transaction.send('aborted');
    await transaction.abort();
    const cursor = new Cursor(log, { topic: 'news', partition: 0, offset: 0 }, new Bell());
    await expect.poll(() => cursor.position.offset, { timeout: 60_000 }).toBe(2);
    expect([cursor.head, (await log.ranges('news'))[0].end]).toEqual([undefined, 2]);
  });

  test("a split value is joined across another producer's records", async () => {
    const { log, begin } = await setUp();
    const [a, b] = await Promise.all(['a', 'b'].map(begin));
    const part = (n: string) => ({ headers: { 'paramine.part': n } });
    await a.send('a1', part('0/2'));
    await b.send('b1', part('0/2'));
    await b.send('b2', part('1/2'));
    await a.send('a2', part('1/2'));
    await a.commit();
    await b.send('alone', part('0/2'));
    await b.commit();
    expect(await textsOf(log, 'news')).toEqual(['a1a2', 'b1b2', 'alone']);
    expect((await readAll(log, 'news', 0, 2)).map(({ damage }) => damage)).toEqual([
      'Only 1 of its 2 parts are there.',
    ]);
  });

  test.skipIf(!inject('kcat')).each(['gzip', 'snappy', 'lz4', 'zstd'])(
    '%s batches from kcat are read',
    async (codec) => {
      const { log, topic } = await setUp();
      const lines = Array.from({ length: 3000 }, (_, i) => `línea ${i} ${'repeated '.repeat(10)}`);
      await kcat(brokers, ['-P', '-t', topic, '-z', codec], lines.join('\n'));
      expect(await textsOf(log, 'news')).toEqual(lines);
    },
  );

  test('a batch that cannot be unpacked becomes one damaged record, and reading goes on', async () => {
    const { log, topic, connection } = await setUp();
    const producer = connection.kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
    await producer.connect();
    const messages = Array.from({ length: 14 }, () => ({ value: Buffer.alloc(10 << 20) }));
    await producer.send({ topic, messages, compression: kafkajs.CompressionTypes.GZIP });
    await log.append([record('after')]);
    expect(await readAll(log, 'news')).toMatchObject([
      { damage: expect.stringMatching(/batch of 14/) },
      record('after'),
    ]);
  });

  test.skipIf(!inject('kcat'))('200,000 records in one batch do not overflow the stack, in or out', async () => {
    const { log, topic } = await setUp();
    const batching = ['batch.num.messages=200000', 'queue.buffering.max.messages=300000', 'linger.ms=3000'];
    const sizes = ['batch.size=9000000', 'message.max.bytes=9000000'];
    const options = [...batching, ...sizes].flatMap((setting) => ['-X', setting]);
    await kcat(brokers, ['-P', '-t', topic, '-z', 'zstd', ...options], 'x\n'.repeat(200_000));
    const { records } = await log.reader('news', 0).read(0, 0);
    expect(records.length).toBe(200_000);
    await log.append(records.map(() => record('y', 'posts')));
    expect((await readAll(log, 'posts')).length).toBe(200_000);
  });
});

describe.skipIf(!brokers)('committing', () => {
  test('transactions back to back all commit, those with only a checkpoint too', async () => {
    const { log } = await setUp();
    const writer = await log.openTask('prepare');
    for (let i = 0; i < 60; i++) await writer.commit(commitOf(i, i % 2 ? [record(String(i))] : []));
    expect((await textsOf(log, 'news')).map(Number)).toEqual(Array.from({ length: 30 }, (_, i) => 2 * i + 1));
    expect((await log.openTask('prepare')).checkpoint?.data).toEqual({ offset: 59 });
  });

  test('a writer does not ask for its coordinator in every transaction', async () => {
    const { log } = await setUp();
    const writer = await log.openTask('prepare');
    const asked = vi.spyOn(RawCluster.prototype, 'findGroupCoordinatorMetadata');
    onTestFinished(() => asked.mockRestore());
    for (let n = 1; n <= 5; n++) await writer.commit(commitOf(n, [record(String(n))]));
    expect(asked).not.toHaveBeenCalled();
    await log.openTask('pair');
    expect(asked).toHaveBeenCalled();
  });

  test("opening a task aborts a dead writer's open transaction", async () => {
    const { log, begin } = await setUp();
    await (await begin('paramine.prepare')).send('half done');
    await (await log.openTask('prepare')).commit(commitOf(1, [record('redone')]));
    expect(await textsOf(log, 'news')).toEqual(['redone']);
  });

  test("a checkpoint behind another task's open transaction is waited for, not missed", async () => {
    const { log, begin, location } = await setUp();
    const [writer, other] = [await log.openTask('prepare'), await begin('other')];
    await other.send('{}', { key: 'other' }, `${location.prefix}checkpoints`);
    await writer.commit(commitOf(5, []));
    const opening = log.openTask('prepare');
    await setTimeout(500);
    await other.abort();
    expect((await opening).checkpoint?.data).toEqual({ offset: 5 });
  });

  test('a task is restored whole though a deposed leader gives ends that are out of date', async () => {
    const { log, location } = await setUp();
    const writer = await log.openTask('pair');
    // Large, so that one fetch does not bring both.
    const bulk = 'x'.repeat(700_000);
    const commit = (offset: number) =>
      writer.commit({
        ...commitOf(0, [], [[String(offset), bulk]]),
        checkpoint: { positions: {}, data: { offset, bulk } },
      });
    await commit(1);
    const stale = { checkpoints: await log.ranges('checkpoints'), state: await log.ranges('state') };
    await commit(2);
    const { log: other } = await openForTest(location, {}, ['news']);
    other.ranges = async (topic) => stale[topic as keyof typeof stale];
    const successor = await other.openTask('pair');
    expect([successor.checkpoint?.data.offset, (await successor.readState()).size]).toEqual([2, 2]);
  });

  test('a TypeError inside the client is a passing failure, and cuts the connection', async () => {
    const { connection } = await setUp();
    await expect(connection.call(() => Promise.reject(new TypeError('inside')))).rejects.toThrow(TransientError);
    expect(connection.closed).toBe(true);
  });

  test("checkpoints are copied to a consumer group, where Kafka's tools see them", async () => {
    const { stream, location, connection, topic } = await setUp();
    await (await stream.log.openTask('extract.0')).commit(commitOf(7, []));
    await stream.close();
    const admin = connection.kafka.admin();
    await admin.connect();
    const [found] = await admin.fetchOffsets({ groupId: `${location.prefix}paramine.extract`, topics: [topic] });
    expect(found.partitions[0].offset).toBe('7');
  });
});

describe.skipIf(!brokers)('idling', () => {
  test('an idle connection sets no timers', async () => {
    const { log } = await setUp();
    await log.append([record('a')]);
    let timers = 0;
    const hook = createHook({ init: (_, type) => void (timers += Number(type === 'Timeout')) }).enable();
    await setTimeout(500);
    hook.disable();
    expect(timers).toBeLessThan(10);
  });

  test('members keep their tasks while their main thread is busy, and share them as they come and go', async () => {
    const location = kafkaLocation(brokers);
    await openForTest(location);
    const tasks = ['pair.es-en', 'extract.0', 'extract.1'];
    const join = async () => {
      const [stop, seen] = [new AbortController(), [] as string[][]];
      const sharing = new BuiltKafkaLog(location).share(tasks, (share) => seen.push(share.sort()), stop.signal);
      const leave = () => (stop.abort(), sharing);
      onTestFinished(leave);
      return { seen, leave };
    };
    const patience = { timeout: 60_000 };
    const first = await join();
    await expect.poll(() => first.seen.length, patience).toBe(1);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, location.sessionTimeoutMs + 2000);
    await setTimeout(2000);
    expect(first.seen).toEqual([tasks.toSorted()]);
    const second = await join();
    await expect.poll(() => second.seen.at(-1), patience).toEqual(['extract.1']);
    await first.leave();
    await expect.poll(() => second.seen.at(-1), patience).toEqual(tasks.toSorted());
  });
});
