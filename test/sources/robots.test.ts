import { describe, expect, it } from 'vitest';
import { productTokenOf, Robots, ROBOTS_BYTES } from '../../src/sources/opt-outs/robots.js';
import { english, newsPage } from './helpers.js';
import { answer, followed, rss, TDMREP } from './loopback.js';

const allows = (text: string | Buffer, path: string, userAgent = 'Paramine (corpus@news.example)'): boolean =>
  new Robots(Buffer.from(text), userAgent).allows(new URL(path, 'https://news.example'));

describe('robots.txt', () => {
  it.each([
    ['Paramine (corpus@news.example)', 'paramine'],
    ['Paramine/0.1 (+https://news.example/bot)', 'paramine'],
    ['Mozilla/5.0 (compatible; Corpus-Bot/2; +https://news.example)', 'corpus-bot'],
  ])('knows %j as %j', (userAgent, token) => expect(productTokenOf(userAgent)).toBe(token));

  it.each([
    ['its own group, in any case', 'User-agent: *\nAllow: /\n\nUSER-AGENT: PARAMINE\nDisallow: /a', false],
    ['its own group in place of that for all', 'User-agent: *\nDisallow: /\nUser-agent: Paramine\nDisallow:', true],
    ['a line that gives a version', 'User-agent: Paramine/1.0\nDisallow: /a', false],
    ['a line that gives the whole header', 'User-agent: Paramine (corpus@news.example)\nDisallow: /a', false],
    ['no group for a longer or shorter name', 'User-agent: Para\nUser-agent: ParamineBot\nDisallow: /', true],
    ['all its groups together', 'User-agent: paramine\nDisallow: /b\nUser-agent: paramine\nDisallow: /a', false],
    ['a group with a sitemap inside', 'User-agent: paramine\nSitemap: /s.xml\nUser-agent: other\nDisallow: /a', false],
    ['a file with a BOM, tabs and bare CRs', '\ufeffUser-agent:\t*\rDisallow :\t/a # private\r', false],
    ['the longest rule', 'User-agent: *\nDisallow: /\nAllow: /a$', true],
  ])('obeys %s', (_, text, isAllowed) => expect(allows(text, '/a')).toBe(isAllowed));

  it.each([
    ['/foo/baz', '/foo/%62%61%7A', false],
    ['/foo/%62%61%7a', '/foo/baz', false],
    ['/~desk', '/%7Edesk', false],
    ['/política', '/pol%c3%adtica/1', false],
    ['/pol%C3%ADtica', '/política', false],
    ['/voilà', '/voilà', false],
    ['/voilà', '/voilé', true],
    ['/a b', '/a%20b', false],
    ['/a|b', '/a%7Cb', false],
    ['/a%2Fb', '/a/b', true],
    ['/a/b', '/a%2Fb', true],
    ['/go?to=https://x.example', '/go?to=https%3A%2F%2Fx.example', false],
    ['/star-%2A.html', '/star-*.html', false],
    ['/star-%2A.html', '/star-s.html', true],
    ['/price-%24', '/price-$', false],
    ['/*.pdf$', '/a.pdf', false],
    ['/*.pdf$', '/a.pdf.html', true],
  ])('reads Disallow: %s for %s', (rule, path, isAllowed) =>
    expect(allows(`User-agent: *\nDisallow: ${rule}`, path)).toBe(isAllowed),
  );

  it('leaves out the rule that its limit cuts short', () => {
    const head = 'User-agent: *\nDisallow: /news\n';
    const text = head + '#'.repeat(ROBOTS_BYTES - head.length - '\nAllow: /news/'.length) + '\nAllow: /news/free\n';
    expect(allows(text, '/news/paid')).toBe(false);
  });

  it.each([
    ['past maxMegabytes', `User-agent: Paramine\nDisallow: /a\n${'# filler\n'.repeat(400_000)}`],
    ['with the rule after 600 KB', `${'# filler\n'.repeat(70_000)}User-agent: Paramine\nDisallow: /a`],
  ])('is obeyed in a file %s', async (_, text) => {
    const routes = { '/robots.txt': text, '/feed': rss({ link: '/a' }), '/a': newsPage('', english) };
    const { requests, poll } = await followed(routes, '/feed', {
      maxMegabytes: 0.1,
      userAgent: 'Paramine (a@b.example)',
    });
    await poll();
    expect(requests).toEqual(['/robots.txt', '/feed', TDMREP]);
  });

  it('allows nothing while it cannot be read', async () => {
    const { requests, poll, log } = await followed({ '/robots.txt': answer(500), '/feed': rss() });
    await poll();
    expect([requests, log.sources[0].lastError?.message]).toEqual([
      ['/robots.txt'],
      expect.stringContaining('robots.txt'),
    ]);
  });
});
