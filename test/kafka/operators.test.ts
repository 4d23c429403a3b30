// What operators do to topics.
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { describeTopics } from '../../src/log/kafka/metadata.js';
import { Connection } from '../../src/log/kafka/connection.js';
import { loadTopics } from '../../src/log/topics.js';
import { Retractions } from '../../src/pipeline/retractions.js';
import { commitOf, record } from '../log/log-contract.js';
import { commandsFor, news } from '../pipeline/run-contract.js';
import { adminOf } from '../support/admin.js';
import { kafkaTool } from '../support/broker.js';
import { until } from '../support/cli.js';
import { kafkaLocation, openForTest, readAll } from '../support/logs.js';

async function setUp() {
  const location = kafkaLocation(inject('brokers'));
  const admin = await adminOf(location);
  const named = (topic: string): string => location.prefix + topic;
  const make = async (topic: string, settings: Record<string, string> = {}, numPartitions = 1) => {
    const configEntries = Object.entries(settings).map(([name, value]) => ({ name, value }));
    const topics = [{ topic: named(topic), numPartitions, configEntries }];
    await until('the topic to be made', () => admin.createTopics({ topics, waitForLeaders: false }));
    await until('it to be known', async () => (await admin.listTopics()).includes(named(topic)));
  };
  const remove = async (topic: string) => {
    await admin.deleteTopics({ topics: [named(topic)] });
    await until('it to be gone', async () => !(await admin.listTopics()).includes(named(topic)));
  };
  /** As another producer would, through a connection that has never seen the topic. */
  const produce = async (documents: object[], partition = 0) => {
    const { log } = await openForTest(location);
    await log.append(documents.map((document) => ({ ...record(JSON.stringify(document)), partition })));
  };
  return { location, admin, named, make, remove, produce, ...(await commandsFor(location)) };
}

describe.skipIf(!inject('brokers'))('how a topic is set up', () => {
  test.skipIf(!inject('java'))(
    'each that would lose records is refused by name, and the command given mends it',
    async () => {
      const { make, named, run } = await setUp();
      await make('state');
      await make('checkpoints', { 'cleanup.policy': 'compact,delete' });
      await make('mined', { 'cleanup.policy': 'compact' }, 4);
      await make('models');
      await make('parallel');
      await make('news', { 'cleanup.policy': 'compact' });
      const refusal: string = await run().catch(String);
      const commands = [...refusal.matchAll(/kafka-configs.sh (.* --entity-name (\S+) .*)/g)];
      expect(commands.map(([, , name]) => name)).toEqual(['checkpoints', 'mined', 'models', 'state'].map(named));
      expect(refusal).toContain(`The topic ${named('state')} has cleanup.policy=delete, so retention would delete`);
      await Promise.all(commands.map(([, words]) => kafkaTool('kafka.admin.ConfigCommand', ...words.split(' '))));
      const { stderr } = await until('the changes to hold', () => run().catch(() => {}), 20_000);
      expect(stderr).toContain(`The topic ${named('parallel')} has retention.ms=604800000`);
    },
  );

  test("one that the broker refuses is named, with the broker's reason", async () => {
    const { location, named } = await setUp();
    const { log, topics } = await openForTest(location);
    const odd = { ...topics[0], name: 'odd', kafka: { 'segment.bytes': '7' } };
    await expect(log.createTopics([odd])).rejects.toThrow(
      new RegExp(`the topic ${named('odd')}: it cannot be created: Invalid value 7 for configuration segment.bytes`),
    );
  });

  test("none asks for less than Confluent Cloud's least segments", () => {
    for (const { kafka } of loadTopics().filter(({ kafka }) => kafka)) {
      expect(Number(kafka!['segment.bytes'])).toBeGreaterThanOrEqual(52_428_800);
      expect(Number(kafka!['segment.ms'])).toBeGreaterThanOrEqual(14_400_000);
    }
  });

  test('a record that the broker refuses ends ingest, with the cause', async () => {
    const { make, named, ingest } = await setUp();
    await make('news', { 'cleanup.policy': 'compact' });
    await ingest(news(1));
    await expect(ingest([{ lang: 'es', text: 'Sin nombre.' }])).rejects.toThrow(
      new RegExp(`with 1:[^]*on the topic ${named('news')}: .*no record without a key`),
    );
  });

  test('a broker from before topic ids still describes topics', async () => {
    const { make, named, location } = await setUp();
    await make('news', {}, 3);
    const connection = new Connection(location);
    const broker = await connection.anyBroker();
    const now = await describeTopics(broker, ['news', 'none'].map(named));
    broker.versions[3].maxVersion = 9;
    const before = await describeTopics(broker, ['news', 'none'].map(named));
    connection.close();
    expect(now).toMatchObject([{ partitions: 3, id: expect.any(String) }, { errorCode: 3 }]);
    expect(before).toEqual(now.map((topic) => ({ ...topic, id: undefined })));
  });
});

describe.skipIf(!inject('brokers'))('a topic that is deleted and made again', () => {
  const documents = news(12);

  test.each([2, 16])('is read whole if it is input, with %i records where there were 8', async (count) => {
    const { remove, produce, run, tail, mine } = await setUp();
    await produce(documents.slice(0, 8));
    await run();
    await remove('news');
    await produce(documents.slice(8, 8 + count));
    expect((await run()).logged('an input topic was deleted and made again')).toHaveLength(1);
    expect(await tail()).toEqual(await mine(documents.slice(0, 8 + count)));
  });

  test('is read whole by a run that slept through it, and so is a partition that is added', async () => {
    const { remove, produce, background, model, tail, admin, named } = await setUp();
    const prepared = (count: number) =>
      until(`${count} documents`, async () => (await tail('documents')).length === count, 60_000);
    await produce(documents.slice(0, 4));
    const running = background('run', ...model, '--stages', 'prepare', '--port', '0');
    await prepared(4);
    running.child.kill('SIGSTOP');
    await remove('news');
    await produce(documents.slice(4, 16));
    running.child.kill('SIGCONT');
    await prepared(16);
    const tailing = background('tail', 'news', '--from-beginning');
    await until('tail', () => tailing.stdout);
    await admin.createPartitions({ topicPartitions: [{ topic: named('news'), count: 3 }] });
    await produce(documents.slice(16), 2);
    await prepared(24);
    await until('tail to see it too', () => tailing.stdout.includes(documents[23].id!), 60_000);
    expect((await tail<{ id: string }>('documents')).map(({ id }) => id)).toEqual(documents.map(({ id }) => id));
  });

  test.each(['documents', 'state', 'checkpoints'])('is refused by name if it is %s', async (topic) => {
    const { remove, produce, run, named } = await setUp();
    await produce(documents.slice(0, 8));
    await run();
    await remove(topic);
    await produce(documents.slice(8)).catch(() => {});
    await expect(run()).rejects.toThrow(`paramine: The topic ${named(topic)} was deleted and made again`);
  });

  test('is refused by an export of the earlier one', async () => {
    const { remove, produce, run, call, folder } = await setUp();
    const exportAll = () => call('export', '--out', join(folder, 'corpus'), '--until-idle');
    await produce(documents.slice(0, 8));
    await run();
    await exportAll();
    await remove('parallel');
    await produce(documents.slice(8));
    await run();
    await expect(exportAll()).rejects.toThrow(/was begun on another log/);
  });

  test('is read whole if it holds dead letters or retractions', async () => {
    const { location, remove, produce, run, call } = await setUp();
    const stream = await openForTest(location);
    const retractions = new Retractions(stream, expect.unreachable);
    for (const document of ['first', 'second']) {
      await produce([{ id: 'no text' }]);
      await run('--stages', 'prepare');
      expect((await call('dead-letters', 'replay')).stderr).toBe(`Sent ${document === 'first' ? 1 : 2} back.\n`);
      await (await openForTest(location)).append('retractions', [{ document }]);
      expect((await retractions.current()).retracted).toContain(document);
      for (const topic of ['dead-letters', 'retractions']) await remove(topic);
    }
  });

  test('is not suspected where a checkpoint has no id, as in the first release', async () => {
    const { location, produce, run, tail } = await setUp();
    await produce(documents.slice(0, 8));
    const { log } = await openForTest(location);
    const { offset } = (await readAll(log, 'news'))[6];
    const checkpoint = { positions: { 'news/0': { topic: 'news', partition: 0, offset } }, data: {} };
    await (await log.openTask('prepare')).commit({ ...commitOf(0, []), checkpoint });
    await run('--stages', 'prepare');
    expect(await tail('documents')).toHaveLength(2);
    expect((await log.checkpoints()).get('prepare')!.positions['news/0'].topicId).toBe(
      (await log.describe('news'))!.id,
    );
  });
});
