import { describe, expect, it } from 'vitest';
import { JetstreamCursor } from '../../src/sources/live/jetstream-cursor.js';
import { Commits, stoppedClock } from './loopback.js';
import { closed, deleted, eventually, jetstream, posted, START_US } from './post-servers.js';

const HOUR_US = 3_600_000_000;

async function follow(log: Commits, bluesky: object, ...texts: string[]): Promise<void> {
  const run = log.start({ bluesky });
  await eventually(() => expect(log.texts).toEqual(texts));
  await run.stop();
}

describe('Jetstream', () => {
  it("takes each event that shares the cursor's time once", async () => {
    const [{ url, events, subscribers }, log] = [await jetstream([posted('a', 1), posted('b', 2)]), new Commits()];
    await follow(log, { url }, 'a', 'b');
    events.push(posted('c', 2));
    const run = log.start({ bluesky: { url } });
    await eventually(() => expect(log.texts).toEqual(['a', 'b', 'c']));
    events.push(posted('d', 2), posted('e', 3));
    for (const socket of subscribers.keys()) socket.terminate();
    await eventually(() => expect(log.texts).toEqual(['a', 'b', 'c', 'd', 'e']));
    await run.stop();
    expect([log.warnings, log.notes.at(-1)]).toEqual([
      [expect.stringContaining('closed')],
      expect.stringContaining('works again'),
    ]);
    expect(log.sources).toMatchObject([{ state: 'ok', items: 5 }]);
  });

  it('reports a gap past the replay limit, and none where the server still had its place', async () => {
    const [{ url, events }, log] = [await jetstream([posted('a', 0)]), new Commits()];
    await follow(log, { url }, 'a');
    events.push(posted('b', 5 * HOUR_US));
    await follow(log, { url }, 'a', 'b');
    expect(log.warnings).toEqual([]);
    events.splice(0, 2, posted('c', 9 * HOUR_US));
    await follow(log, { url }, 'a', 'b', 'c');
    expect(log.warnings).toEqual([
      expect.stringContaining('gap from 2026-03-02T14:00:00.000Z to 2026-03-02T18:00:00.000Z'),
    ]);
    expect([log.tally, log.sources[0].lastError?.cause]).toEqual([{ 'replay-gaps': 1 }, 'gap']);
  });

  it.each([
    [2, false],
    [30, true],
  ])('after silent days while connected, takes %i hours away for a gap: %s', (hours, isGap) => {
    const pass = stoppedClock('2026-03-05T09:00:00Z');
    const cursor = new JetstreamCursor(new Map([['cursor', START_US]]));
    cursor.noteQuiet();
    pass(hours * 3600);
    cursor.resume();
    expect(cursor.gapBefore() !== undefined).toBe(isGap);
  });

  it.each([500, 10_000])('follows %i authors, and no others', async (length) => {
    const authors = Array.from({ length }, (_, n) => `did:plc:${String(n).padStart(24, 'a')}`);
    const { url } = await jetstream([posted('stranger', 1), posted('a', 2, {}, authors.at(-1))]);
    await follow(new Commits(), { url, authors }, 'a');
  });

  it("looks at all of a post's language tags", async () => {
    const tags = [['ja', 'fr-CA'], ['ja', 'ko'], [], ['und'], ['en']];
    const { url } = await jetstream(tags.map((langs, n) => posted(`p${n}`, n, { langs })));
    await follow(new Commits(), { url, languages: ['fr', 'en'] }, 'p0', 'p2', 'p3', 'p4');
  });

  it('passes on the deletion of a post or an account, but not a pause', async () => {
    const events = [
      closed('did:plc:a', 1, 'deactivated'),
      deleted('k', 2),
      closed('did:plc:b', 3),
      closed('did:plc:c', 4, 'takendown'),
    ];
    const [{ url }, log] = [await jetstream(events), new Commits()];
    await follow(log, { url, languages: ['fr'] }, '', '', '');
    expect(log.documents.map(({ id, meta }) => `${meta!.deleted} ${id}`)).toEqual([
      'post at://did:plc:town/app.bsky.feed.post/k',
      'account at://did:plc:b/',
      'account at://did:plc:c/',
    ]);
    expect(log.sources[0].items).toBe(0);
  });
});
