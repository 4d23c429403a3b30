import { describe, expect, it } from 'vitest';
import { secretsIn, stripSecrets } from '../../src/text/addresses.js';

const UUID = '3f2b8c1e-9d4a-4b7e-8a21-5c6d7e8f9a0b';

describe('stripSecrets', () => {
  it.each([
    ['https://desk:p%40ss@news.example/story/1', 'https://news.example/story/1'],
    ['https://news.example/a?id=7&api_key=abc&p=2', 'https://news.example/a?id=7&p=2'],
    ['https://news.example/latest?access_token=abc#17', 'https://news.example/latest#17'],
    ['https://news.example/es.xml?lang=es&u=hunter#a?b', 'https://news.example/es.xml?lang=es#a?b'],
    [`https://news.example/${UUID}/rss#17`, 'https://news.example/***/rss#17'],
    ['https://news.example/private/s3cr3t/feed#17', 'https://news.example/private/***/feed#17'],
  ])('makes %s %s', (stored, shown) => expect(stripSecrets(stored)).toBe(shown));

  it.each([
    'https://news.example/?p=5',
    'https://News.example/a.php?id=123&key=20260302&author=ana&keyword=río#top',
    'https://news.example/how-to-keep-a-secret-token?',
    `https://news.example/story/${UUID}#comments`,
    'https://social.example/@ana/109372843234?x=a@b',
    'https://news.example#17',
    'at://did:plc:abc/app.bsky.feed.post/3k2p5f7sz2r2a',
    '1@february.csv',
  ])('leaves %s as it is', (address) => expect(stripSecrets(address)).toBe(address));

  it('takes out the secrets of the settings wherever they stand, but no word', () => {
    const known = secretsIn(`https://desk:library@news.example/${UUID}/rss?site=post&u=x7Gk2p&apikey=KEYWORDS`);
    expect(stripSecrets(`https://news.example/${UUID}/library?site=post&u=x7Gk2p&k=KEYWORDS`, known)).toBe(
      'https://news.example/***/library?site=post',
    );
  });
});
