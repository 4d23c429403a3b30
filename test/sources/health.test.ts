import { describe, expect, it } from 'vitest';
import { noneWorks } from '../../src/pipeline/run/source-health.js';
import { displayUrl } from '../../src/sources/live/display-url.js';
import { english, newsPage } from './helpers.js';
import { answer, followed, rss, type Routes, stoppedClock } from './loopback.js';

const index = (...paths: string[]): string =>
  `<sitemapindex>${paths.map((path) => `<sitemap><loc>${path}</loc></sitemap>`).join('')}</sitemapindex>`;
const sitemap = (date: string): string => `<urlset><url><loc>/a</loc><lastmod>${date}</lastmod></url></urlset>`;

describe("a source's name", () => {
  it.each([
    ['/rss?lang=es', '/rss?lang=es'],
    ['/rss?key=abc&lang=en&t=xyz&id=7', '/rss?lang=en&id=7'],
    ['/rss?id=hunter2&feed=9f86d081884c7d659a2feaa0', '/rss'],
    ['/private/9f86d081884c7d659a2feaa0/rss;jsessionid=abc#key', '/private/***/rss'],
    ['/2026/03/02/city-opens-a-new-library-n1234567', '/2026/03/02/city-opens-a-new-library-n1234567'],
  ])('of %s is %s', (path, shown) =>
    expect(displayUrl(`https://user:password@news.example${path}`)).toBe(`https://news.example${shown}`),
  );

  it('is numbered where only a secret tells it from another', async () => {
    const { log, poll, origin } = await followed({});
    await poll({ feeds: ['?lang=es', '?lang=en', '?k=one', '?k=two'].map((query) => `${origin}/rss${query}`) });
    const names = ['/rss?lang=es', '/rss?lang=en', '/rss', '/rss (2)'].map((name) => origin + name);
    expect(log.sources.map(({ name }) => name)).toEqual(names);
    expect(log.warnings.map((warning) => warning.split(': ')[0]).sort()).toEqual(names.sort());
  });
});

describe("a feed's health", () => {
  it('keeps its last success, error, items and next try, and each change is logged once', async () => {
    const pass = stoppedClock();
    const startMs = Date.now();
    const { routes, log, poll } = await followed({ '/feed': rss({ link: '/a' }), '/a': newsPage('', english) });
    await poll();
    expect(log.sources).toMatchObject([
      { state: 'ok', items: 1, lastSuccessMs: startMs, nextTryMs: startMs + 300_000 },
    ]);
    for (const feed of [answer(500), answer(500), answer(500), answer(404), rss(), rss()]) {
      routes['/feed'] = feed;
      pass(10_000);
      await poll();
    }
    expect(log.warnings.map((warning) => /answered (\d+)/.exec(warning)?.[1])).toEqual(['500', '404']);
    expect(log.notes).toEqual([expect.stringMatching(/\/feed: it works again/)]);
    const lastError = { cause: 'http-404', atMs: startMs + 40_000_000 };
    expect(log.sources).toMatchObject([{ state: 'ok', sinceMs: startMs + 50_000_000, items: 1, lastError }]);
  });

  it('is degraded while its articles fail, or it is cut short', async () => {
    const { routes, log, poll } = await followed({ '/feed': rss({ link: '/1' }, { link: '/2' }, { link: '/3' }) });
    const states = [];
    for (const feed of [routes['/feed'], routes['/feed'], rss({ link: '/a' }), rss({ link: '/a' }).slice(0, -9)]) {
      Object.assign(routes, { '/feed': feed, '/a': newsPage('', english) });
      await poll();
      states.push(`${log.sources[0].state} ${log.sources[0].lastError?.cause}`);
    }
    expect(states).toEqual(['degraded articles', 'degraded articles', 'ok articles', 'degraded incomplete']);
  });

  it('does not sit out a backoff once the settings have changed, but does a Retry-After', async () => {
    const { routes, log, poll } = await followed({
      '/robots.txt': 'User-agent: Paramine\nDisallow: /',
      '/feed': rss({ link: '/a' }),
      '/a': newsPage('', english),
    });
    await poll();
    expect(log.sources[0].lastError?.cause).toBe('robots');
    await poll({ userAgent: 'Agreed' });
    expect(log.sources[0].state).toBe('ok');
    routes['/feed'] = answer(429, { 'retry-after': '900' });
    await poll({ userAgent: 'Agreed' });
    routes['/feed'] = rss();
    await poll({ userAgent: 'Other' });
    expect(log.sources[0].state).toBe('failing');
  });

  it("does not count as working while another feed's Retry-After keeps it from its host", async () => {
    const { routes, log, poll, origin } = await followed({ '/es': answer(429, { 'retry-after': '900' }) });
    await poll({ feeds: [`${origin}/es`] });
    routes['/en'] = rss();
    await poll({ feeds: [`${origin}/es`, `${origin}/en`] });
    expect([log.sources.map(({ state }) => state), noneWorks(log.sources)]).toEqual([['failing', 'degraded'], true]);
  });

  it.each<[string, Routes]>([
    ['a feed with no entry', { '/feed': rss() }],
    ['an index of an old archive', { '/feed': index('/old'), '/old': sitemap('2009-01-01') }],
  ])('is not ok for %s, until it gives something', async (_, given) => {
    stoppedClock();
    const { routes, log, poll } = await followed({
      ...given,
      '/a': newsPage('', english),
      '/new': sitemap('2026-03-02'),
    });
    await poll();
    await poll();
    const count = Object.keys(given).length;
    expect(log.sources).toMatchObject(Array(count).fill({ state: 'degraded', lastError: { cause: 'empty' } }));
    expect(log.warnings).toHaveLength(count);
    routes['/feed'] = given['/old'] ? index('/old', '/new') : rss({ link: '/a' });
    await poll();
    expect(new Set(log.sources.map(({ state }) => state))).toEqual(new Set(['ok']));
  });

  it('is forgotten with its state when it leaves the config', async () => {
    const { log, poll, origin } = await followed({ '/feed': rss({ link: '/a' }), '/other': rss() });
    await poll();
    await poll({ feeds: [`${origin}/other`] });
    expect([log.sources.map(({ name }) => name), log.state.size]).toEqual([[`${origin}/other`], 1]);
  });
});
