import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import type { Commit, NewRecord } from '../../src/log/log.js';
import { openForTest, readAll, textsOf, type Location } from '../support/logs.js';

export const record = (text: string, topic = 'news'): NewRecord => ({ topic, partition: 0, value: Buffer.from(text) });

export function commitOf(offset: number, records: NewRecord[], changes: [string, unknown][] = []): Commit {
  const positions = { input: { topic: 'news', partition: 0, offset } };
  return { records, changes: new Map(changes), checkpoint: { positions, data: { offset } } };
}

/** What both logs must do. */
export function logContract(newLocation: () => Location): void {
  test('gives back keys, headers, values and signals in order, from any offset', async () => {
    const { log } = await openForTest(newLocation());
    const first = { ...record('uno'), key: 'ключ', headers: { lane: 'es-en' } };
    await log.append([first, { topic: 'news', partition: 0, value: null }, record('')]);
    await log.append([record('cuatro'), record('other', 'posts')]);
    const records = await readAll(log, 'news');
    expect(records).toMatchObject([first, { value: null }, record(''), record('cuatro')]);
    expect(await readAll(log, 'news', 0, records[2].offset)).toEqual(records.slice(2));
  });

  test('wakes a waiting reader, and ends its wait on close', async () => {
    const { log } = await openForTest(newLocation());
    const reader = log.reader('news', 0);
    const waiting = reader.read(0, 600_000);
    await log.append([record('late')]);
    const { records, next } = await waiting;
    expect(records).toMatchObject([record('late')]);
    const again = reader.read(next, 600_000);
    reader.close();
    await expect(again).rejects.toThrow(/closed/);
  });

  test('commits outputs, state and checkpoint together, and restores them', async () => {
    const { log } = await openForTest(newLocation());
    const longKey = `https://example.org/${'ü'.repeat(3000)}`;
    const writer = await log.openTask('pair.es-en');
    expect([writer.checkpoint, await writer.readState()]).toEqual([undefined, new Map()]);
    await writer.commit(
      commitOf(
        1,
        [record('a', 'parallel')],
        [
          ['gone', 1],
          [longKey, { n: 1 }],
        ],
      ),
    );
    await writer.commit(
      commitOf(
        2,
        [record('b', 'parallel')],
        [
          ['gone', undefined],
          ['never', undefined],
          ['null', null],
        ],
      ),
    );
    const neighbour = await log.openTask('pair.es-en.1');
    await neighbour.commit(commitOf(9, [], [['theirs', true]]));
    const next = await log.openTask('pair.es-en');
    expect(next.checkpoint).toMatchObject(commitOf(2, []).checkpoint);
    expect(await next.readState()).toEqual(
      new Map<string, unknown>([
        [longKey, { n: 1 }],
        ['null', null],
      ]),
    );
    expect(await textsOf(log, 'parallel')).toEqual(['a', 'b']);
    expect((await log.checkpoints()).get('pair.es-en')?.data).toEqual({ offset: 2 });
  });

  test('fences the earlier writer of a task as soon as another opens it', async () => {
    const { log } = await openForTest(newLocation());
    const zombie = await log.openTask('dedup');
    await zombie.commit(commitOf(1, [record('a', 'parallel')]));
    const successor = await log.openTask('dedup');
    await expect(zombie.commit(commitOf(2, [record('zombie', 'parallel')], [['k', 'zombie']]))).rejects.toThrow();
    await successor.commit(commitOf(2, [record('b', 'parallel')]));
    expect(await textsOf(log, 'parallel')).toEqual(['a', 'b']);
    expect(await (await log.openTask('dedup')).readState()).toEqual(new Map());
  });

  test('carries values and state entries of several megabytes', async () => {
    const { log } = await openForTest(newLocation());
    const large = randomBytes(1_500_000).toString('hex');
    const writer = await log.openTask('pair');
    await writer.commit(
      commitOf(
        1,
        [record(large), record('after')],
        [
          ['stays', large],
          ['shrinks', large],
        ],
      ),
    );
    const second = await log.openTask('pair');
    await second.readState();
    await second.commit(commitOf(2, [], [['shrinks', 'small']]));
    const state = await (await log.openTask('pair')).readState();
    expect([state.size, state.get('shrinks'), state.get('stays') === large]).toEqual([2, 'small', true]);
    const lengths = await (await log.openTask('pair')).readState((_, value) => (value as string).length);
    expect(Object.fromEntries(lengths)).toEqual({ stays: large.length, shrinks: 5 });
    expect((await textsOf(log, 'news')).map((text) => (text === large ? 'large' : text))).toEqual(['large', 'after']);
  });

  test('creates topics once, and grows only when asked', async () => {
    const location = newLocation();
    const stream = await openForTest(location);
    expect(await stream.log.createTopics(stream.topics)).toEqual([]);
    const wider = await openForTest(location, { partitions: 6 });
    expect(await wider.log.ranges('mined')).toHaveLength(4);
    expect(await wider.log.createTopics(wider.topics, true)).toEqual(['document-pairs', 'mined']);
    await expect.poll(async () => (await (await openForTest(location)).log.ranges('mined')).length).toBe(6);
  });

  test('follows a topic from given offsets and names what it cannot decode', async () => {
    const stream = await openForTest(newLocation());
    const follow = async (from?: number[]) => {
      await readAll(stream.log, 'retractions');
      const batches = [];
      for await (const batch of stream.follow('retractions', { from, untilIdle: true })) batches.push(batch);
      return batches;
    };
    expect(await follow()).toEqual([]);
    await stream.append('retractions', [{ document: 'a' }]);
    const { offsets } = (await follow()).at(-1)!;
    await stream.log.append([record('{broken', 'retractions'), record('{"document":"b"}', 'retractions')]);
    const rest = await follow(offsets);
    expect(rest.flatMap((batch) => batch.records.map(({ value }) => value))).toEqual([{ document: 'b' }]);
    expect(rest.flatMap((batch) => batch.problems)).toMatchObject([
      { origin: expect.stringMatching(/^retractions\/0@/) },
    ]);
  });
}
