import { rmSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { feedKeyOf } from '../../src/sources/live/names.js';
import { digestOf } from '../../src/sources/live/seen-entries.js';
import { english, newsPage, save } from './helpers.js';
import { answer, Commits, followed, rss, serve } from './loopback.js';
import { eventually, mastodon, status } from './post-servers.js';

const TOKEN = '9f86d081884c7d659a2feaa0';
const SECRETS = new RegExp(`hunter|KEYWORDS|${TOKEN}`);
const page = newsPage('', english);
const withLogin = (origin: string): string => origin.replace('//', '//desk:hunter@');
const allOf = (log: Commits): string => log.written + JSON.stringify([log.warnings, log.notes, log.health]);

describe("a feed's secrets", () => {
  it('go to its own server, and stay out of all that is stored or logged, across a restart', async () => {
    const logins: unknown[] = [];
    const { log, poll, routes, requests, origin } = await followed({ [`/${TOKEN}/a`]: answer(503) });
    routes[`/${TOKEN}/feed`] = (response, { headers }) => {
      logins.push(headers.authorization);
      response.end(
        rss({ link: 'a?id=7&amp;apikey=KEYWORDS', summary: 'Your key: KEYWORDS' }, { link: '', guid: '17' }),
      );
    };
    const feeds = [`${withLogin(origin)}/${TOKEN}/feed?u=ana&apikey=KEYWORDS`];
    await poll({ feeds });
    routes[`/${TOKEN}/feed`] = rss();
    routes[`/${TOKEN}/a`] = (response, { headers }) => (logins.push(headers.authorization), response.end(page));
    await poll({ feeds });
    expect(log.documents.map(({ id }) => id)).toEqual([`${origin}/***/feed#17`, `${origin}/***/a?id=7`]);
    expect([requests.at(-1), logins]).toEqual([
      `/${TOKEN}/a?id=7&apikey=KEYWORDS`,
      [`Basic ${btoa('desk:hunter')}`, undefined],
    ]);
    expect(allOf(log)).not.toMatch(SECRETS);
  });

  it('do not follow a link or a redirect to another host', async () => {
    const seen: unknown[] = [];
    const other = await serve();
    other.routes['/feed'] = (response, { headers }) => (
      seen.push(headers),
      response.end(rss({ link: '/a?k=KEYWORDS' }))
    );
    const { poll, origin } = await followed({
      '/feed': answer(302, { location: `${other.origin}/feed?token=KEYWORDS&lang=en` }),
    });
    await poll({ feeds: [`${withLogin(origin)}/feed?token=KEYWORDS`] });
    expect(other.requests).toEqual(expect.arrayContaining(['/feed?lang=en', '/a']));
    expect(JSON.stringify([other.requests, seen])).not.toMatch(/authorization|KEYWORDS/);
  });

  it('leave two feeds that differ only by them with ids of their own', async () => {
    const { log, poll, origin } = await followed({ '/feed': rss({ link: '', guid: '1' }) });
    await poll({ feeds: ['one', 'two'].map((word) => `${origin}/feed?k=${word}`) });
    expect(log.documents.map(({ id }) => id).sort()).toEqual([`${origin}/feed (2)#1`, `${origin}/feed#1`]);
  });

  it('in an OPML file are not stored, and its feeds keep their place while it is missing', async () => {
    const { log, poll, origin } = await followed({ '/feed': rss({ link: '/a' }), '/a': page });
    const list = `<opml><body><outline xmlUrl="${withLogin(origin)}/feed?apikey=KEYWORDS"/></body></opml>`;
    const feeds = save({ 'feeds.opml': list }).paths;
    await poll({ feeds });
    rmSync(feeds[0]);
    await poll({ feeds });
    writeFileSync(feeds[0], list);
    await poll({ feeds });
    expect([log.documents.length, log.sources.map(({ state }) => state)]).toEqual([1, ['ok', 'ok']]);
    expect(allOf(log)).not.toMatch(SECRETS);
  });

  it('are taken out of a state that holds them, which goes on where it stopped', async () => {
    const { log, poll, origin } = await followed({ '/feed': rss({ link: '/a' }), '/b': page });
    const [site, firstSeenAt] = [withLogin(origin), '2026-03-02T09:05:00.000Z'];
    const [key, entry] = [feedKeyOf(`${site}/feed`), { id: `${site}/b`, url: `${site}/b`, text: '' }];
    const version = digestOf('Summary', 'Summary', '', '2026-03-02T09:00:00Z', '');
    log.state.set(`${key}/${digestOf(`${site}/a`)}`, { version, sent: 'sent', firstSeenAt });
    log.state.set(`${key}/${digestOf(entry.id)}`, { firstSeenAt, waiting: { entry, sinceMs: Date.now() } });
    const later = { entry: { ...entry, id: 'later' }, sinceMs: Date.now(), retryAtMs: Date.now() + 3_600_000 };
    log.state.set(`${key}/${digestOf('later')}`, { firstSeenAt, waiting: later });
    await poll({ feeds: [`${site}/feed`] });
    expect([log.documents.map(({ id }) => id), log.sources[0].waiting]).toEqual([[`${origin}/b`], 1]);
    expect(JSON.stringify([...log.state]) + allOf(log)).not.toMatch(SECRETS);
  });
});

it("a Mastodon token is not stored, even where the server's answer repeats it", async () => {
  const [server, log] = [await mastodon([status(1, `Sent with ${TOKEN}`)]), new Commits()];
  process.env.TEST_TOKEN = TOKEN;
  const run = log.start(server.config());
  await eventually(() => expect(log.documents).toHaveLength(1));
  server.send({ event: 'update', payload: TOKEN });
  await eventually(() => expect(log.warnings).toHaveLength(1));
  await run.stop();
  expect(allOf(log)).not.toMatch(SECRETS);
});
