import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { refusalOf } from '../../src/sources/live/fetch-error.js';
import { likeliestSitemaps } from '../../src/sources/live/listings/sitemap.js';
import { Wait } from '../../src/sources/live/wait.js';
import { english, newsPage, spanish } from './helpers.js';
import { answer, type Commits, followed, type Routes, rss, stoppedClock } from './loopback.js';
import { eventually } from './post-servers.js';

const page = newsPage('', english);
const pages = (...paths: string[]): Routes =>
  Object.fromEntries(paths.map((path) => [path, newsPage('', [...english, path])]));
const pathsOf = (log: Commits): string[] => log.documents.map(({ url }) => new URL(url!).pathname);
const listed = (loc: string, more = ''): string => `<url><loc>${loc}</loc>${more}</url>`;
const urlset = (...urls: string[]): string => `<urlset>${urls.join('')}</urlset>`;
const TODAY = '<lastmod>2026-03-02</lastmod>';

describe('an article is found', () => {
  const large = urlset(
    listed('/a', TODAY),
    ...Array(18).fill(listed('/old', `<lastmod>2009-01-01</lastmod>${' '.repeat(1 << 20)}`)),
  );
  const atom = (links: string, base = ''): string =>
    `<feed xml:base="/news/"><entry xml:base="${base}"><id>urn:1</id>${links}</entry></feed>`;

  it.each<[string, Routes]>([
    ['in a sitemap of 18 MB', { '/feed': large }],
    ['in one sent compressed', { '/feed': answer(200, { 'content-encoding': 'gzip' }, gzipSync(large)) }],
    ['with no date, beside a dated page', { '/feed': urlset(listed('/gone', TODAY), listed('/a')) }],
    [
      'with no date, through an index',
      { '/feed': '<sitemapindex><sitemap><loc>/s</loc></sitemap></sitemapindex>', '/s': urlset(listed('/a')) },
    ],
    [
      'beside an empty sitemap named for news',
      {
        '/feed': '<html>',
        '/robots.txt': 'Sitemap: /s\nSitemap: /news.xml',
        '/s': urlset(listed('/feed/a')),
        '/feed/a': page,
        '/news.xml': urlset(),
      },
    ],
    [
      'behind a redirect in raw UTF-8',
      { '/a': answer(301, { location: Buffer.from('/año').toString('latin1') }), '/a%C3%B1o': page },
    ],
    ['under long headers', { '/a': answer(200, { 'content-security-policy': 'cdn.example '.repeat(5000) }, page) }],
    [
      'after an atom:link',
      { '/feed': rss({ link: '/a' }).replace('<link>', '<atom:link rel="self" href="/self"/><link>') },
    ],
    ["by a channel's xml:base", { '/feed': rss({ link: '../../a' }).replace('<channel', '$& xml:base="/x/y/"') }],
    ['by one xml:base inside another', { '/feed': atom('<link xml:base="../" href="a"/>', '2026/../') }],
    [
      'after a link to another format',
      { '/feed': atom('<link type="application/pdf" href="a.pdf"/><link href="/a"/>') },
    ],
  ])('%s', async (_, routes) => {
    stoppedClock();
    const { log, poll } = await followed({ '/feed': rss({ link: '/a' }), '/a': page, ...routes });
    await poll();
    expect(log.texts).toEqual([english.join('\n\n')]);
  });

  it('but not in a feed that is as large as only a sitemap may be', async () => {
    const { log, poll } = await followed({ '/feed': rss({ link: '/a' }) + ' '.repeat(20_000) });
    await poll({ maxMegabytes: 0.01 });
    expect(log.sources[0].lastError?.cause).toBe('too-large');
  });

  it("in a section's sitemap, but not in a list of sections", () => {
    const kept = ['/sitemap/category/local/', '/video-games/sitemap.xml', '/sitemap-topic-health-2.xml'];
    const others = ['/category-sitemap2.xml', '/wp-sitemap-taxonomies-genre-1.xml', '/sitemaps/tags/1.xml.gz'];
    expect(likeliestSitemaps([...kept, ...others])).toEqual(kept);
  });
});

describe('a paged feed', () => {
  const paged = (next: string, ...items: [string, string][]): string =>
    rss(...items.map(([link, date]) => ({ link, date }))).replace(
      '<channel>',
      `$&<atom:link rel="next" href="${next}"/>`,
    );
  const routes = (): Routes => ({
    '/feed': paged('/2', ['/c', '2026-03-02']),
    '/2': paged('/3', ['/c', '2026-03-02'], ['/b', '2026-03-01']),
    '/3': paged('/4', ['/a', '2026-02-27'], ['/old', '2026-01-01']),
    ...pages('/a', '/b', '/c', '/d'),
  });

  it('is read as far back as the backfill, and later only to what is known', async () => {
    stoppedClock();
    const { log, poll, requests, routes: served } = await followed(routes());
    await poll();
    expect([pathsOf(log), requests.splice(0).includes('/4')]).toEqual([['/a', '/b', '/c'], false]);
    served['/feed'] = paged('/2', ['/d', '2026-03-02T01:00Z']);
    await poll();
    expect([pathsOf(log).slice(3), requests.includes('/3')]).toEqual([['/d'], false]);
  });

  it('is read to its end after a page has failed', async () => {
    stoppedClock();
    const { log, poll, routes: served } = await followed({ ...routes(), '/3': answer(503) });
    await poll();
    expect(log.sources[0]).toMatchObject({ state: 'degraded', lastError: { cause: 'incomplete' } });
    Object.assign(served, routes());
    await poll();
    expect([pathsOf(log), log.sources[0].state]).toEqual([['/b', '/c', '/a'], 'ok']);
  });

  it('may be a JSON Feed, whose pages run in a ring', async () => {
    const json = (next: string, text: string): string =>
      JSON.stringify({
        version: 'https://jsonfeed.org/version/1.1',
        next_url: next,
        items: [{ id: text, content_text: text }],
      });
    const { log, poll } = await followed({ '/feed': json('/2', 'New'), '/2': json('/feed', 'Old') });
    await poll();
    expect(log.texts.sort()).toEqual(['New', 'Old']);
  });
});

describe('hreflang', () => {
  const links = (tag: string, english = '/en/books'): string =>
    Object.entries({ es: '/es/libros', 'en-GB': '/uk/books', en: english, fr: '/fr/livres' })
      .map(([lang, href]) => `<${tag} rel="alternate" hreflang="${lang}" href="${href}"/>`)
      .join('');
  const site = async (routes: Routes) => {
    stoppedClock();
    const made = await followed({
      '/es/libros': newsPage('', spanish),
      ...pages('/en/books', '/en/', '/fr/livres'),
      ...routes,
    });
    made.log.given = { languages: ['es', 'en'] };
    return made;
  };
  const header = { link: '</en/books>; rel="alternate"; hreflang="en"' };

  it.each<[string, Routes]>([
    ['a sitemap', { '/feed': urlset(listed('/es/libros', links('xhtml:link'))) }],
    [
      'a page',
      {
        '/feed': rss({ link: '/es/libros' }),
        '/es/libros': newsPage('', spanish).replace('</head>', `${links('link')}$&`),
      },
    ],
    ['a header', { '/feed': rss({ link: '/es/libros' }), '/es/libros': answer(200, header, newsPage('', spanish)) }],
    ['an Atom entry', { '/feed': `<feed xml:lang="es"><entry>${links('link')}</entry></feed>` }],
  ])('in %s is followed once, into the languages being mined', async (_, routes) => {
    const { log, poll, origin } = await site(routes);
    await poll();
    await poll();
    expect([pathsOf(log), log.sources[0].waiting]).toEqual([['/es/libros', '/en/books'], undefined]);
    expect(log.documents[0].meta?.alternates).toContain(`en ${origin}/en/books`);
  });

  it('is not followed to a front page', async () => {
    const { log, poll } = await site({
      '/feed': urlset(listed('/es/libros', '<xhtml:link hreflang="en" href="/en/"/>')),
    });
    await poll();
    expect(pathsOf(log)).toEqual(['/es/libros']);
  });

  it('leaves an article to the feed that lists it later, under the same id', async () => {
    const entry = { link: '/en/books', guid: 'tag:7' };
    const { log, poll, routes, origin } = await site({
      '/feed': urlset(listed('/es/libros', links('xhtml:link'))),
      '/rss': rss(entry),
    });
    await poll();
    const feeds = [`${origin}/feed`, `${origin}/rss`];
    await poll({ feeds });
    expect(log.documents).toHaveLength(2);
    Object.assign(routes, { '/rss': rss({ ...entry, title: 'Corrected' }), '/en/books': page });
    await poll({ feeds });
    expect(log.documents.slice(2)).toMatchObject([{ id: `${origin}/en/books`, title: 'Corrected' }]);
  });
});

describe('a clock that is set back', () => {
  it('stops neither the polls nor the turns at a host', async () => {
    const pass = stoppedClock();
    const { log, config, routes } = await followed({ '/feed': rss({ link: '/a' }), ...pages('/a', '/b') });
    const run = log.start({ ...config, pollSeconds: 0.02, hostGapSeconds: 0.001 });
    await eventually(() => expect(pathsOf(log)).toEqual(['/a']));
    pass(-86_400);
    routes['/feed'] = rss({ link: '/b' });
    await eventually(() => expect(pathsOf(log)).toEqual(['/a', '/b']));
    await run.stop();
  });

  it.each<Routes>([{ '/feed': answer(429, { 'retry-after': '60' }) }, { '/a': answer(503) }])(
    'does not stretch a wait from before a restart',
    async (faults) => {
      const pass = stoppedClock();
      const good = { '/feed': rss({ link: '/a' }), '/a': page };
      const { log, poll, routes } = await followed({ ...good, ...faults });
      await poll();
      pass(-3600);
      Object.assign(routes, good);
      await poll();
      expect(pathsOf(log)).toEqual(['/a']);
    },
  );

  it('or forward does not end a wait, or change one that a server gave as a date', () => {
    const pass = stoppedClock();
    const wait = new Wait(3_600_000);
    pass(86_400);
    const headers: Record<string, string> = {
      date: 'Fri, 01 Jan 2027 00:00:00 GMT',
      'retry-after': 'Fri, 01 Jan 2027 00:01:00 GMT',
    };
    const asked = refusalOf('news.example', 503, (name) => headers[name]).details.wait!;
    expect([wait.isOver, asked.untilMs - Date.now()]).toEqual([false, 60_000]);
  });
});
