import { describe, expect, it } from 'vitest';
import { appViewOf } from '../../src/sources/live/bluesky-authors.js';
import { english, newsPage } from './helpers.js';
import { answer, Commits, followed, type Routes, rss, serve, stoppedClock, TDMREP } from './loopback.js';
import { eventually, jetstream, posted, START_US } from './post-servers.js';

const [page, article] = [newsPage('', english), english.join('\n\n')];
const feed = rss({ link: '/a', summary: 'In short' });
const reserved = '[{"location": "/a", "tdm-reservation": 1}]';
const refusal = 'User-agent: *\nContent-Signal: /a ai-train=no';
const resultsOf = (log: Commits): unknown[][] => log.documents.map(({ text, meta }) => [text, meta?.optOut]);

describe("a feed's article", () => {
  it.each<[string, Routes, boolean]>([
    ['content-signal', { '/robots.txt': refusal }, false],
    ['tdm-reservation', { [TDMREP]: reserved }, true],
    ['content-usage', { '/a': answer(200, { 'content-usage': 'train-ai=n' }, page) }, true],
    ['noai', { '/a': (response) => response.setHeader('x-robots-tag', ['other: none', 'noai']).end(page) }, true],
    ['noai', { '/a': `<meta name="Corpus-Bot" content="noai">${page}` }, true],
    [
      'tdm-reservation',
      { '/a': answer(302, { location: '/b' }), '/b': page, [TDMREP]: reserved.replace('/a', '/b') },
      true,
    ],
  ])('is opted out by %s, and taken once opt-outs are ignored', async (signal, routes, isFetched) => {
    const { log, poll, requests } = await followed({ '/feed': feed, '/a': page, ...routes }, '/feed', {
      userAgent: 'Corpus-Bot/1',
    });
    await poll();
    await poll();
    expect([resultsOf(log), requests.includes('/a')]).toEqual([[['', signal]], isFetched]);
    expect(log.sources).toMatchObject([{ state: 'degraded', items: 0, lastError: { cause: 'opted-out' } }]);
    log.given = { ignoreOptOuts: true };
    await poll();
    expect([resultsOf(log).slice(1), log.sources[0].state]).toEqual([[[article, signal]], 'ok']);
  });

  it.each<[string, Routes]>([
    ['its header lifts the reservation', { [TDMREP]: reserved, '/a': answer(200, { 'tdm-reservation': '0' }, page) }],
    ['only the feed is opted out', { '/feed': answer(200, { 'x-robots-tag': 'noai' }, feed) }],
    ['tdmrep.json is an error page', { [TDMREP]: answer(500) }],
  ])('is taken if %s', async (_, routes) => {
    const { log, poll } = await followed({ '/feed': feed, '/a': page, ...routes });
    await poll();
    expect(resultsOf(log)).toEqual([[article, undefined]]);
  });

  it('waits while tdmrep.json is unavailable', async () => {
    const pass = stoppedClock();
    const { log, poll, routes } = await followed({ '/feed': feed, '/a': page, [TDMREP]: answer(503) });
    await poll();
    expect([log.documents, log.sources[0].lastError?.message]).toEqual([[], expect.stringContaining('tdmrep.json')]);
    routes[TDMREP] = reserved;
    pass(1000);
    await poll();
    expect(resultsOf(log)).toEqual([['', 'tdm-reservation']]);
  });
});

describe("an entry's own text", () => {
  it.each<[string, Routes]>([
    ['noai', { '/feed': answer(200, { 'x-robots-tag': 'noai' }, feed) }],
    ['noai', { '/feed': feed.replace('<item>', '<xhtml:meta name="robots" content="noai"/><item>') }],
    ['tdm-reservation', { [TDMREP]: reserved.replace('/a', '/feed') }],
  ])('is opted out by %s on the feed, and is never stored', async (signal, routes) => {
    for (const fetchArticles of [false, true]) {
      const { log, poll, origin } = await followed({ '/feed': feed, ...routes });
      await poll({ feeds: [{ url: `${origin}/feed`, fetchArticles }] });
      expect([resultsOf(log), log.written.includes('In short')]).toEqual([[['', signal]], false]);
    }
  });

  it.each([false, true])("is opted out by its link's site, with fetchArticles %s", async (fetchArticles) => {
    const publisher = await serve({ [TDMREP]: reserved });
    const links = ['/a', '/b'].map((path) => ({ link: publisher.origin + path }));
    const { log, poll, origin } = await followed({ '/feed': rss(...links) });
    await poll({ feeds: [{ url: `${origin}/feed`, fetchArticles }] });
    expect(resultsOf(log).sort()).toEqual([
      ['', 'tdm-reservation'],
      ['Summary', undefined],
    ]);
  });
});

describe('a Bluesky author', () => {
  const val = '!no-unauthenticated';
  const signalsOf = (log: Commits): unknown[] => log.documents.map(({ meta }) => meta?.optOut);

  it('is looked up once, and the stream waits for the answer', async () => {
    const path = '/xrpc/app.bsky.actor.getProfiles';
    const { origin, routes, requests } = await serve({ [path]: answer(503) });
    const [{ url, publish }, log] = [
      await jetstream([posted('a', 1, {}, 'did:plc:shy'), posted('b', 2)]),
      new Commits(),
    ];
    const run = log.start({ bluesky: { url, appView: origin } });
    await eventually(() => expect(log.sources[0]?.state).toBe('failing'));
    expect(log.state.size).toBe(0);
    routes[path] = JSON.stringify({ profiles: [{ did: 'did:plc:town' }, { did: 'did:plc:shy', labels: [{ val }] }] });
    await eventually(() => expect(signalsOf(log)).toEqual([val, undefined]));
    requests.length = 0;
    publish(posted('c', 3, {}, 'did:plc:shy'));
    await eventually(() => expect(signalsOf(log)).toEqual([val, undefined, val]));
    await run.stop();
    expect(requests).toEqual([]);
  });

  it('is remembered across restarts once the stream has shown the label', async () => {
    const profile = (afterUs: number, values: object[]) => ({
      ...{ did: 'did:plc:town', time_us: START_US + afterUs },
      commit: { collection: 'app.bsky.actor.profile', record: { labels: { values } } },
    });
    const [{ url, events }, log] = [await jetstream(), new Commits()];
    for (const [at, before] of [[profile(1, [{ val }])], [], [profile(21, [])], []].entries()) {
      events.push(...before, posted(`p${at}`, 10 * at + 2));
      const run = log.start({ bluesky: { url } });
      await eventually(() => expect(log.documents).toHaveLength(at + 1));
      await run.stop();
    }
    expect(signalsOf(log)).toEqual([val, val, undefined, undefined]);
  });

  it("is looked up on Bluesky's own server, unless the stream is a private one", () => {
    const servers = ['wss://jetstream.example', 'ws://localhost:6008', 'ws://[::1]'].map((url) =>
      appViewOf({ url, authors: [] }),
    );
    expect(servers).toEqual(['https://public.api.bsky.app', undefined, undefined]);
  });
});
