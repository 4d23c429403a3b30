import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { retryAtMs } from '../../src/sources/live/http.js';
import { isPrivateAddress, publicOnlyLookup, refusePrivateLiteral } from '../../src/sources/live/private-addresses.js';
import { english, newsPage } from './helpers.js';
import { Commits, rss, serve } from './loopback.js';

async function site(settings = {}) {
  const server = await serve({ '/feed': rss({ link: '/a' }), '/a': newsPage('Library', english) });
  const [log, config] = [new Commits(), { feeds: [`${server.origin}/feed`], allowPrivateAddresses: true, ...settings }];
  const texts = () => log.documents.map(({ text }) => text);
  return { ...server, log, config, texts, poll: () => log.runOnce(config) };
}
const article = english.join('\n\n');

describe('the feed poller', () => {
  it('fetches each article once, across restarts, and sends an edit under the same id', async () => {
    const { routes, requests, log, texts, poll, origin } = await site();
    await poll();
    await poll();
    expect(log.documents).toMatchObject([{ id: `${origin}/a`, text: article, publishedAt: '2026-03-02T09:00:00Z' }]);
    expect(requests.filter((path) => path === '/a')).toHaveLength(1);
    routes['/feed'] = rss({ link: '/a', date: 'Mon, 02 Mar 2026 10:00:00 GMT' });
    await poll();
    expect(texts()).toEqual([article]);
    Object.assign(routes, {
      '/feed': rss({ link: '/a', title: 'Corrected' }),
      '/a': newsPage('Library', english.slice(1)),
    });
    await poll();
    expect(log.documents[1]).toMatchObject({ id: `${origin}/a`, text: english.slice(1).join('\n\n') });
  });

  it('keeps polling, with conditional requests', async () => {
    const { routes, log, config, texts } = await site({ pollSeconds: 0.02 });
    let [version, unchanged] = ['"1"', 0];
    routes['/feed'] = (response, { headers }) => {
      if (headers['if-none-match'] === version && ++unchanged) response.writeHead(304).end();
      else response.writeHead(200, { etag: version }).end(rss({ link: `/a?${version[1]}` }));
    };
    const run = log.start(config);
    await vi.waitFor(() => expect(unchanged).toBeGreaterThan(1), 20_000);
    version = '"2"';
    await vi.waitFor(() => expect(texts()).toEqual([article, article]), 20_000);
    await run.stop();
  });

  it('obeys Retry-After across a restart, and backs off further with each failure', async () => {
    const { routes, requests, log, poll } = await site({ pollSeconds: '100s', allowPrivateAddresses: 'yes' });
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const pollsAfter = async (seconds: number): Promise<number> => {
      vi.setSystemTime(Date.now() + seconds * 1000);
      await poll();
      return requests.splice(0).filter((path) => path === '/feed').length;
    };
    routes['/feed'] = (response) => response.writeHead(429, { 'retry-after': '1000' }).end();
    expect([await pollsAfter(0), await pollsAfter(900)]).toEqual([1, 0]);
    routes['/feed'] = (response) => response.writeHead(500).end();
    expect([await pollsAfter(101), await pollsAfter(190), await pollsAfter(60), await pollsAfter(390)]).toEqual([
      1, 0, 1, 0,
    ]);
    expect(log.warnings[0]).toMatch(/answered 429; trying again in 1000 s/);
    expect(retryAtMs('Thu, 01 Jan 1970 00:01:00 GMT', 0)).toBe(60_000);
  });

  it('spaces its requests to one host', async () => {
    const { requests, log, config } = await site({ hostGapSeconds: 3600 });
    const run = log.start(config);
    await vi.waitFor(() => expect(requests).toEqual(['/robots.txt']), 20_000);
    await new Promise((resolve) => setTimeout(resolve, 200));
    await run.stop();
    expect(requests).toEqual(['/robots.txt']);
  });

  it('tries a failing article again at the next poll', async () => {
    const { routes, texts, poll } = await site();
    const page = routes['/a'];
    routes['/a'] = (response) => response.writeHead(503).end();
    await poll();
    expect(texts()).toEqual([]);
    routes['/a'] = page;
    await poll();
    expect(texts()).toEqual([article]);
  });

  it.each<[string, Awaited<ReturnType<typeof serve>>['routes'], object]>([
    ['robots.txt forbids', { '/robots.txt': 'User-agent: paramine\nDisallow: /a' }, {}],
    [
      'robots.txt forbids',
      {
        '/robots.txt': 'User-agent: *\nDisallow: /b',
        '/a': (response) => response.writeHead(302, { location: '/b' }).end(),
      },
      {},
    ],
    ['redirects more than', { '/a': (response) => response.writeHead(302, { location: '/a' }).end() }, {}],
    ['links are not followed', { '/feed': rss({ link: 'mailto:desk@news.example' }) }, {}],
    ['maxMegabytes', { '/a': 'x'.repeat(30_000) }, { maxMegabytes: 0.01 }],
    ['timeoutSeconds', { '/a': (response) => response.write('<p>') }, { timeoutSeconds: 0.5 }],
  ])("falls back on the feed's own text: %s", async (cause, changes, settings) => {
    const { routes, log, texts, poll } = await site(settings);
    Object.assign(routes, changes);
    for (let attempt = 0; attempt < 3; attempt++) await poll();
    expect([texts(), log.warnings.at(-1)]).toEqual([['Summary'], expect.stringContaining(cause)]);
  });

  it('stops when a commit fails, and loses nothing', async () => {
    const { log, texts, poll } = await site();
    log.fails = true;
    await expect(poll()).rejects.toThrow('the log is full');
    log.fails = false;
    await poll();
    expect(texts()).toEqual([article]);
  });

  it('says when an address is not a feed, without its secret', async () => {
    const { log, origin } = await site();
    await log.runOnce({ feeds: [`${origin}/a?key=secret`] });
    expect(log.warnings).toEqual([expect.stringMatching(/\/a: it is not an RSS, Atom or JSON feed/)]);
  });
});

describe('private addresses', () => {
  it("are not reached by a feed's link or redirect, by number or by name", async () => {
    const inside = await serve({ '/a': newsPage('Secret', english), '/feed': rss() });
    const { routes, log, texts, origin } = await site();
    routes['/feed'] = rss({ link: `${inside.origin}/a` }, { link: `http://localhost:${inside.port}/a` });
    routes['/moved'] = (response) => response.writeHead(301, { location: `${inside.origin}/feed` }).end();
    await log.runOnce({ feeds: [`${origin}/feed`, `${origin}/moved`] });
    expect([inside.requests, texts()]).toEqual([[], ['Summary', 'Summary']]);
    expect(log.warnings).toEqual(Array(3).fill(expect.stringContaining('allowPrivateAddresses')));
  });

  it('are known in every spelling', () => {
    const hosts =
      '10.0.0.1 172.31.0.1 192.168.1.1 169.254.0.9 100.64.0.1 0 0x7f.1 2130706433 [::1] [::ffff:10.0.0.1] [fe80::1] [fd00::1] [64:ff9b::a00:1] [2002:a00:1::]';
    for (const host of hosts.split(' '))
      expect(() => refusePrivateLiteral(new URL(`http://${host}/`)), host).toThrow(/private/);
    expect(['172.32.0.1', '100.128.0.1', '2a00::1'].map(isPrivateAddress)).toEqual([false, false, false]);
  });

  it('are refused when any answer for a name is private', () => {
    const answers = (...addresses: string[]) => {
      const done = vi.fn();
      publicOnlyLookup((_, reply) =>
        reply(
          null,
          addresses.map((address) => ({ address, family: 4 })),
        ),
      )('news.example', {}, done);
      return done.mock.calls[0];
    };
    expect(answers('172.32.0.1')).toEqual([null, '172.32.0.1', 4]);
    expect(answers('172.32.0.1', '10.0.0.1')[0].message).toMatch(/news.example is a private address/);
  });
});
