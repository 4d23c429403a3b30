import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { english, newsPage, save, spanish } from './helpers.js';
import { answer, Commits, followed, rss, serve, stoppedClock, TDMREP, type Routes } from './loopback.js';

const pages = (...paths: string[]): Routes =>
  Object.fromEntries(paths.map((path) => [path, newsPage('', [...english, `This is ${path}.`])]));
const pathsOf = (log: Commits): string[] => log.documents.map(({ url }) => new URL(url!).pathname);
const urlset = (...urls: string[]): string => `<?xml version="1.0"?><urlset>${urls.join('')}</urlset>`;
const dated = (loc: string, lastmod = '2026-03-02', name = 'url'): string =>
  `<${name}><loc> ${loc} </loc>${lastmod && `<lastmod>${lastmod}</lastmod>`}</${name}>`;
const news = (loc: string, date: string, lang = 'en'): string =>
  `<url><image:image><image:loc>/photo.jpg</image:loc><image:title>Photo</image:title></image:image><loc>${loc}</loc>` +
  `<n:news><n:publication><n:name>Post</n:name><n:language>${lang}</n:language></n:publication>` +
  `<n:publication_date>${date}</n:publication_date><n:title><![CDATA[Books & more]]></n:title></n:news></url>`;
const opml = (outlines: string): string => `<?xml version="1.0"?><opml version="2.0"><body>${outlines}</body></opml>`;

describe('a sitemap', () => {
  it('of news gives the articles of its last days, oldest first and once', async () => {
    stoppedClock();
    const sitemap = urlset(
      news('/b', '2026-03-02T10:00:00+01:00'),
      news('/a', '2026-02-26'),
      news('/old', '2026-02-20'),
      news('/c', '2099-01-01'),
    );
    const { log, poll } = await followed(
      { '/news.xml.gz': answer(200, {}, gzipSync(sitemap)), ...pages('/a', '/b', '/c', '/old') },
      '/news.xml.gz',
    );
    await poll();
    await poll();
    expect(pathsOf(log)).toEqual(['/a', '/b', '/c']);
    expect(log.documents[1]).toMatchObject({ title: 'Books & more', publishedAt: '2026-03-02T09:00:00Z' });
    await poll({ backfillSeconds: '30d' });
    expect(pathsOf(log)).toEqual(['/a', '/b', '/c', '/old']);
  });

  it("does not force its feed's language on an article that it says is in another", async () => {
    const routes = {
      '/s': urlset(news('/a', '2026-03-01', 'es'), news('/b', '2026-03-02')),
      ...pages('/b'),
      '/a': newsPage('', spanish),
    };
    const { log, poll, origin } = await followed(routes);
    await poll({ feeds: [{ url: `${origin}/s`, lang: 'es' }] });
    expect(log.documents.map(({ lang }) => lang)).toEqual(['es', undefined]);
  });

  it("may be plain or text, and the date is then the page's", async () => {
    const { log, poll, routes, origin } = await followed(
      { '/s': urlset(dated('/a', '2026-03-05')), ...pages('/a', '/b') },
      '/s',
    );
    await poll();
    routes['/s'] = `\ufeff${origin}/b\r\n\r\n`;
    await poll();
    expect([pathsOf(log), log.documents[0].publishedAt]).toEqual([['/a', '/b'], '2026-03-02T08:00:00Z']);
  });

  it('gives nothing for an article that cannot be had, and says so', async () => {
    const { log, poll } = await followed({ '/s': urlset(news('/a', '2026-03-02')) }, '/s');
    await poll();
    expect([log.documents, log.tally]).toEqual([[], { 'dropped.read.no-article': 1 }]);
    expect([log.warnings[0], log.sources[0].state]).toEqual([expect.stringMatching(/404; it is left out/), 'degraded']);
  });

  it('is failing while a setting keeps its articles out, and gives them once that is mended', async () => {
    const paths = [...'abcdefgh'].map((name) => `/${name}`);
    const { log, poll } = await followed(
      { '/s': urlset(...paths.map((path) => news(path, '2026-03-02'))), ...pages(...paths) },
      '/s',
    );
    await poll({ allowPrivateAddresses: false });
    await poll({ allowPrivateAddresses: false });
    expect([log.sources[0].state, log.warnings.length, log.tally]).toEqual([
      'failing',
      7,
      { 'dropped.read.no-article': 8 },
    ]);
    await poll();
    expect([log.sources[0].state, pathsOf(log)]).toEqual(['ok', paths]);
  });

  it('index leads to its recent sitemaps, and keeps one that has left it until its articles are in', async () => {
    stoppedClock();
    const index = (...maps: string[]): string => `<sitemapindex>${maps.join('')}</sitemapindex>`;
    const maps = [
      dated('/2009.xml', '2009-12-31', 'sitemap'),
      dated('/tag-sitemap.xml', '', 'sitemap'),
      dated('/undated.xml', '', 'sitemap'),
    ];
    const { log, poll, routes, requests } = await followed(
      {
        '/index.xml': index(dated('/today.xml', '2026-03-02', 'sitemap'), dated('/index.xml', '', 'sitemap'), ...maps),
        '/today.xml': urlset(dated('/a')),
        '/undated.xml': urlset(dated('/old', '2011-01-01')),
        '/a': answer(503),
      },
      '/index.xml',
    );
    await poll();
    expect(requests.toSorted()).toEqual([TDMREP, '/a', '/index.xml', '/robots.txt', '/today.xml', '/undated.xml']);
    routes['/index.xml'] = index();
    await poll();
    Object.assign(routes, pages('/a'));
    await poll();
    await poll();
    expect([pathsOf(log), log.sources.length, log.state.size]).toEqual([['/a'], 1, 1]);
  });
});

describe('an OPML list', () => {
  const feeds = {
    '/es': rss({ link: '/a' }),
    '/en': rss({ link: '/b' }),
    '/parked': rss({ link: '/c' }),
    ...pages('/a', '/b', '/c'),
  };

  it('gives the feeds in its folders, which go on while it is down', async () => {
    const list = opml(
      '<outline text="News"><outline type="rss" xmlUrl="/es"/><outline XMLURL="/en?a=1&amp;b=2"/></outline>' +
        '<outline isComment="true"><outline xmlUrl="/parked"/></outline><outline xmlUrl="file:///etc/hosts"/>',
    );
    const { log, poll, routes, requests } = await followed({ '/list': list, ...feeds }, '/list');
    await poll();
    expect([pathsOf(log).sort(), requests]).toEqual([['/a', '/b'], expect.arrayContaining(['/en?a=1&b=2'])]);
    Object.assign(routes, { '/list': answer(500), '/es': rss({ link: '/c' }) });
    await poll();
    expect([pathsOf(log).at(-1), log.sources.map(({ state }) => state)]).toEqual(['/c', ['failing', 'ok', 'ok']]);
  });

  it.each(['utf8', 'utf16le'] as const)(
    'may be a file in %s, and takes over feeds from the config with their state',
    async (encoding) => {
      const { log, poll, origin } = await followed({ ...feeds }, '/es');
      await poll();
      const text = `\ufeff${opml(`<outline xmlUrl="${origin}/es"/>\r\n<outline xmlUrl="feed:${origin}/en"/>`)}`;
      await poll({ feeds: save({ 'my feeds.opml': Buffer.from(text, encoding) }).paths });
      expect(pathsOf(log)).toEqual(['/a', '/b']);
    },
  );

  it('from a server may not lead to another private address, though a file may', async () => {
    const inside = await serve({ '/feed': rss() });
    const list = opml(`<outline xmlUrl="${inside.origin}/feed"/>`);
    const { poll } = await followed({ '/list': list }, '/list', { allowPrivateAddresses: false });
    await poll();
    expect(inside.requests).toEqual([]);
    await poll({ feeds: save({ 'feeds.opml': list }).paths });
    expect(inside.requests).toEqual(['/robots.txt', '/feed']);
  });
});

describe("a site's address", () => {
  const home = (head: string, body = ''): string =>
    `<!doctype html><html><head>${head}</head><body>${body}</body></html>`;
  const link = (href: string, type = 'application/rss+xml'): string =>
    `<link rel="alternate" type="${type}" href="${href}">`;

  it('leads to its feeds and news sitemap, takes an article in both once, and is read once a day', async () => {
    const pass = stoppedClock();
    const { log, poll, requests, routes, origin } = await followed(
      {
        '/': home(link('rss') + link('/comments/feed/') + link('/wp-json/1', 'application/json')),
        '/rss': rss({ link: '/b?utm_source=rss', guid: 'tag:2' }),
        '/news.xml': urlset(news('/a', '2026-03-01'), news('/b', '2026-03-02')),
        ...pages('/a', '/b'),
      },
      '/',
    );
    routes['/robots.txt'] = `Sitemap: ${origin}/all.xml\nSitemap: ${origin}/news.xml`;
    await poll();
    expect([pathsOf(log).sort(), log.warnings]).toEqual([['/a', '/b'], []]);
    expect(log.sources.map(({ name, lists }) => [name.replace(origin, ''), lists])).toEqual([
      ['/', 2],
      ['/rss', undefined],
      ['/news.xml', undefined],
    ]);
    for (const seconds of [3600, 86_400]) await poll().then(() => pass(seconds));
    await poll();
    expect([requests.filter((path) => path === '/').length, log.documents.length]).toEqual([2, 2]);
  });

  it.each<[string, Routes]>([
    [
      'a plain link',
      {
        '/': home('', '<a href="/about/rss">About</a><a href="/x/all.rss">RSS</a>'),
        '/about/rss': home(''),
        '/x/all.rss': rss({ link: '/a' }),
      },
    ],
    ['a usual place', { '/': home(''), '/rss.xml': rss({ link: '/a' }) }],
    ['the usual sitemap', { '/': home(''), '/sitemap.xml': urlset(dated('/a')) }],
  ])('leads to %s', async (_, routes) => {
    stoppedClock();
    const { log, poll } = await followed({ ...routes, ...pages('/a') }, '/');
    await poll();
    expect(pathsOf(log)).toEqual(['/a']);
  });

  it("takes only its own section's articles from a sitemap that another section shares", async () => {
    const paths = ['/en/a', '/es/b', '/essays/c'];
    const sitemap = urlset(...paths.map((path) => news(path, '2026-03-02')));
    const { log, poll, origin } = await followed({
      '/es/': home(''),
      '/en': home(''),
      '/sitemap.xml': sitemap,
      ...pages(...paths),
    });
    await poll({ feeds: [`${origin}/es/`, `${origin}/en`] });
    expect(pathsOf(log).sort()).toEqual(['/en/a', '/es/b']);
    expect(log.sources.map(({ name }) => name)).toContain(`${origin}/sitemap.xml for /es/`);
  });

  it('is not what a feed becomes when it answers with a page', async () => {
    const { log, poll, routes } = await followed({
      '/feed': rss({ link: '/a' }),
      '/main': rss({ link: '/b' }),
      ...pages('/a', '/b'),
    });
    await poll();
    routes['/feed'] = home(link('/main'));
    await poll();
    expect([pathsOf(log), log.sources.map(({ state }) => state)]).toEqual([['/a'], ['failing']]);
  });
});
