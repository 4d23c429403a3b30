import { describe, expect, it, vi } from 'vitest';
import { feedKeyOf } from '../../src/sources/live/names.js';
import { digestOf } from '../../src/sources/live/seen-entries.js';
import { english, newsPage, spanish } from './helpers.js';
import { answer, followed, rss, serve, stoppedClock, TDMREP } from './loopback.js';

const [page, article] = [newsPage('Library', english), english.join('\n\n')];

describe('an entry whose article fails', () => {
  it.each([
    ['it has left the feed', rss()],
    ['the feed has not changed', answer(304)],
    ['the feed is down', answer(500)],
  ])('is fetched later, though %s', async (_, feed) => {
    const { routes, log, poll } = await followed({ '/feed': rss({ link: '/a' }), '/a': answer(503) });
    await poll();
    expect([log.texts, log.sources[0].waiting]).toEqual([[], 1]);
    Object.assign(routes, { '/feed': feed, '/a': page });
    await poll();
    await poll();
    expect([log.texts, log.sources[0].waiting, log.sources[0].items]).toEqual([[article], undefined, 1]);
  });

  it('gives its own text in the end, with a word', async () => {
    const { routes, log, poll } = await followed({ '/feed': rss({ link: '/a' }), '/a': answer(503) });
    await poll();
    routes['/feed'] = rss();
    for (let run = 0; run < 3; run++) await poll();
    expect([log.texts, log.tally]).toEqual([['Summary'], { 'summaries-only': 1 }]);
    expect(log.warnings).toContainEqual(expect.stringMatching(/\/a: the server answered 503; keeping the feed's own/));
  });

  it('outlasts a stop in the middle of a poll', async () => {
    const { routes, requests, log, config, poll } = await followed({
      '/feed': rss({ link: '/b' }, { link: '/a' }),
      '/a': () => {},
    });
    const run = log.start(config);
    await vi.waitFor(() => expect(requests).toContain('/a'), 20_000);
    await run.stop();
    Object.assign(routes, { '/feed': rss(), '/a': page, '/b': newsPage('', spanish) });
    await poll();
    expect(log.texts).toEqual([article, spanish.join('\n\n')]);
  });

  it.each([429, 503])('leaves the host alone after %i with Retry-After, across restarts', async (status) => {
    const pass = stoppedClock();
    const publisher = await serve({ '/a': answer(status, { 'retry-after': '3600' }), '/b': page });
    const { log, poll } = await followed({
      '/feed': rss({ link: `${publisher.origin}/b` }, { link: `${publisher.origin}/a` }),
    });
    for (let run = 0; run < 5; run++) await poll().then(() => pass(700));
    expect([publisher.requests.splice(0), log.texts]).toEqual([['/robots.txt', TDMREP, '/a'], []]);
    publisher.routes['/a'] = page;
    pass(101);
    await poll();
    expect(log.texts).toEqual([article, article]);
  });

  it('does not wait for ever on a host that always asks for more time', async () => {
    const pass = stoppedClock();
    const publisher = await serve({ '/a': answer(429, { 'retry-after': '86400' }) });
    const links = Array.from({ length: 9 }, (_, n) => ({ link: `${publisher.origin}/a?${n}` }));
    const { log, poll } = await followed({ '/feed': rss(...links) });
    for (let day = 0; day < 4; day++) await poll().then(() => pass(86_401));
    expect(log.texts).toEqual(Array(9).fill('Summary'));
  });
});

describe('an answer that is not the article', () => {
  const entry = { link: '/a', title: 'City opens a new library', summary: english[0] };
  const cookies = [
    'We and our 412 partners use cookies to store and read information on your device.',
    'By choosing to accept, you agree to advertising and content that are tailored to you, and to audience research.',
    'You can change your choice at any time in the privacy settings at the foot of each page.',
  ];
  const finnish = [
    'Tämä juttu on vain tilaajille, joten tee tilaus ja jatka lukemista saman tien.',
    'Ensimmäinen kuukausi maksaa yhden euron, ja voit perua tilauksen milloin tahansa.',
  ];
  const offer = 'Subscribe today to keep reading this story and all the others.';
  const error = JSON.stringify({ message: 'Too many requests from this address. '.repeat(9) });

  it.each([
    ['a cookie notice', newsPage('Before you go on', cookies)],
    ['a cookie notice under the headline', newsPage(entry.title, [entry.title, ...cookies])],
    ['a paywall after the summary', newsPage(entry.title, [english[0], offer])],
    ['a paywall in a language with no list of words', newsPage(entry.title, finnish)],
    ['JSON with no type', error],
    ['JSON sent as HTML', answer(200, { 'content-type': 'text/html' }, error)],
    ['plain text', 'The service is not available. '.repeat(9)],
  ])('leaves the summary in place: %s', async (_, body) => {
    const { log, poll } = await followed({ '/feed': rss(entry), '/a': body });
    await poll();
    expect([log.texts, log.warnings]).toEqual([[english[0]], [expect.stringContaining("keeping the feed's own text")]]);
  });

  it.each([
    ['one that ends in an offer', entry, [...english, offer]],
    ['one about cookies', { link: '/a', title: 'Court rules on cookies and privacy settings' }, cookies],
  ])('is told from a real article, even %s', async (_, item, sentences) => {
    const { log, poll } = await followed({ '/feed': rss(item), '/a': newsPage('', sentences) });
    await poll();
    expect(log.texts).toEqual([sentences.join('\n\n')]);
  });

  it('does not replace an article that was fetched earlier', async () => {
    const { routes, log, poll } = await followed({ '/feed': rss(entry), '/a': page });
    await poll();
    Object.assign(routes, { '/feed': rss({ ...entry, title: 'City opens its library' }), '/a': newsPage('', cookies) });
    await poll();
    expect(log.texts).toEqual([article]);
  });
});

describe('a feed', () => {
  it.each([
    '{"message": "API rate limit exceeded for key s3cret"}',
    '{"status": "error", "title": "Forbidden", "description": "No such key", "url": "/docs"}',
    '{"errors": [{"title": "Forbidden", "message": "No such key", "url": "/docs"}]}',
    '[{"message": "No such key"}]',
    '{"version": "https://jsonfeed.org/version/1", "items": [',
    '',
  ])('that answers %j with 200 is failing, and gives nothing', async (body) => {
    const { log, poll } = await followed({ '/feed': body });
    await poll();
    expect([log.documents, log.sources[0].state]).toEqual([[], 'failing']);
    expect(log.warnings.join()).not.toContain('s3cret');
  });

  it.each([
    { version: 'https://jsonfeed.org/version/1.1', items: [{ id: '1', content_text: 'Text' }] },
    { status: 'ok', articles: [{ url: '/1', title: 'Title', description: 'Text' }] },
  ])('may be JSON: %j', async (feed) => {
    const { log, poll, origin } = await followed({ '/feed': JSON.stringify(feed) });
    await poll({ feeds: [{ url: `${origin}/feed`, fetchArticles: false }] });
    expect(log.texts).toEqual(['Text']);
  });

  it('gets conditional requests behind a redirect to another origin, until that leads elsewhere', async () => {
    const asked: unknown[] = [];
    const host = await serve();
    host.routes['/feed'] = host.routes['/other'] = (response, { headers }) => {
      asked.push([headers['if-none-match'], headers['if-modified-since']].join().replace(/^,$/, 'whole'));
      response.writeHead(headers['if-none-match'] ? 304 : 200, { etag: '"1"', 'last-modified': 'then' }).end(rss());
    };
    const { routes, poll } = await followed({});
    for (const path of ['/feed?sig=1', '/feed?sig=2', '/feed?sig=3', '/other']) {
      routes['/feed'] = answer(302, { location: host.origin + path });
      await poll();
    }
    expect(asked).toEqual(['whole', '"1",then', '"1",then', 'whole']);
  });

  it('goes on from what version 0.1 kept of it', async () => {
    const pass = stoppedClock();
    const { origin, requests, log, poll } = await followed({
      '/feed': rss({ link: '/a' }, { link: '/b' }),
      '/b': page,
    });
    const key = feedKeyOf(`${origin}/feed`);
    const [firstSeenAt, version] = [
      '2026-03-02T09:05:00.000Z',
      digestOf('Summary', 'Summary', '', '2026-03-02T09:00:00Z', ''),
    ];
    log.state.set(key, { failures: 2, retryAtMs: Date.now() + 600_000 });
    log.state.set(`${key}/${digestOf(`${origin}/a`)}`, { version, sent: 'sent', firstSeenAt });
    log.state.set(`${key}/${digestOf(`${origin}/b`)}`, { failures: 1, firstSeenAt });
    await poll();
    expect([requests, log.sources[0].state]).toEqual([[], 'failing']);
    pass(601);
    await poll();
    expect([requests, log.texts]).toEqual([['/robots.txt', '/feed', TDMREP, '/b'], [article]]);
  });
});
