import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openForTest, readAll, type Location } from '../support/logs.js';
import { commandsFor, news } from './run-contract.js';

type Remove = (location: Location, topic: string, partition: number, before: number) => Promise<void>;

/** What must happen on both logs when retention, played by `remove`, has taken records that were not read. */
export function retentionContract(newLocation: () => Location, remove: Remove): void {
  async function setUp() {
    const location = newLocation();
    const { log } = await openForTest(location);
    /** Up to the record of this index, or all. Returns the first offset left. */
    const expire = async (topic: string, partition = 0, index = Infinity): Promise<number> => {
      const records = await readAll(log, topic, partition);
      const before = records[index]?.offset ?? (await log.ranges(topic))[partition].end;
      await remove(location, topic, partition, before);
      return before;
    };
    return { ...(await commandsFor(location)), expire };
  }

  test('a stage names what it lost, even on its first run, and counts it once', async () => {
    const { ingest, run, expire, tail, mine } = await setUp();
    await ingest(news(6));
    const start = await expire('news', 0, 4);
    const first = await run();
    expect(first.stderr).toMatch(new RegExp(`Retention removed offsets 0 to ${start - 1} of \\S*news/0 before`));
    expect(first.logged('stopped')[0].tally['dropped.prepare.retention']).toBe(start);
    expect(await tail()).toEqual(await mine(news(6).slice(4)));
    expect((await run()).stderr).not.toMatch(/retention/i);
  });

  test.each([
    ['document-pairs', 'prepare,pair', 'extract'],
    ['mined', 'prepare,pair,extract', 'dedup'],
  ])('dedup does not wait for ever for what one partition of %s lost', async (topic, before, loser) => {
    const { ingest, run, expire, tail } = await setUp();
    await ingest(news(15).map((document) => ({ ...document, link: document.id!.slice(0, -3) })));
    await run('--stages', before);
    await expire(topic, 0);
    const { tally } = (await run()).logged('stopped')[0];
    expect(tally[`dropped.${loser}.retention`]).toBeGreaterThan(0);
    // The pairs were dealt round the partitions in runs of twelve.
    expect(tally['dropped.dedup.expired']).toBe(12);
    const stories = new Set((await tail()).map(({ source }) => Number(source.doc.split('-')[1])));
    expect([...stories]).toEqual([12, 13, 14]);
  });

  test('pair does not wait for ever for a round of learning that was lost', async () => {
    const { ingest, run, expire, tail } = await setUp();
    const learning = ['--learn', '--learn-round', '10'];
    await ingest(news(8));
    await run(...learning, '--stages', 'prepare,pair,extract,dedup');
    await expire('lessons');
    await ingest(news(16).slice(16));
    const { tally } = (await run(...learning)).logged('stopped')[0];
    expect(tally['dropped.pair.expired-round']).toBe(1);
    expect((await tail()).at(-1)!.source.doc).toBe('1-15-es');
  });

  test('export counts the pairs that it missed, and none that it had', async () => {
    const { ingest, run, expire, call, folder } = await setUp();
    const exportAll = async () => {
      const { stderr } = await call('export', '--out', join(folder, 'corpus'), '--until-idle');
      return { stderr, ...JSON.parse(readFileSync(join(folder, 'corpus/manifest.json'), 'utf8')) };
    };
    await ingest(news(6));
    await run();
    await exportAll();
    const from = await expire('parallel');
    expect((await exportAll()).dropped).toEqual({});
    await ingest(news(9).slice(12));
    await run();
    const to = await expire('parallel', 0, 2);
    const { stderr, dropped } = await exportAll();
    expect(stderr).toContain(`Retention removed offsets ${from} to ${to - 1} of`);
    expect(dropped).toEqual({ retention: to - from });
  });
}
