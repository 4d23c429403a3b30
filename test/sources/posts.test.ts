import { describe, expect, it } from 'vitest';
import { addressesIn, bodyOf, isTruncated, tagsIn } from '../../src/text/post-text.js';
import { english, jsonLines, read, spanish } from './helpers.js';

const id = '1385674396677910528';
const [text, at] = [`${spanish[0]} & más`, '2021-04-23T19:18:15Z'];
const escaped = text.replace('&', '&amp;');
const v1 = {
  id_str: id,
  created_at: 'Fri Apr 23 19:18:15 +0000 2021',
  user: { screen_name: 'town_hall' },
  full_text: escaped,
};
const status = {
  id: '7',
  uri: id,
  created_at: at,
  language: 'en',
  account: { acct: 'town_hall' },
  content: `<p>${escaped}</p>`,
};
const event = { did: 'town_hall', time_us: 1619205495000000, kind: 'commit' };

describe('post formats', () => {
  it.each(
    Object.entries({
      'Twitter v1.1': JSON.stringify(v1, null, 2),
      'v1.1 with the full text apart': jsonLines({
        ...v1,
        full_text: undefined,
        text: 'El…',
        truncated: true,
        extended_tweet: { full_text: escaped },
      }),
      'Twitter v2': jsonLines({
        data: [{ id, text: escaped, author_id: '5', created_at: at }],
        includes: { users: [{ id: '5', username: 'town_hall' }] },
      }),
      'an archive': `window.YTD.tweets.part0 = ${JSON.stringify([{ tweet: v1 }], null, 2)}`,
      'scraper JSON with a number for an id': `{"id": ${id}, "created_at": 1619205495000, "username": "town_hall", "tweet": "${text}", "link": "https://twitter.com/t/status/1"}`,
      'scraper CSV with a zone column': `id,created_at,timezone,username,tweet,link\n${id},2021-04-24 00:48:15 IST,+0530,town_hall,"${text}",https://twitter.com/t/status/1`,
      'Mastodon, in the wrong default language': JSON.stringify([status]),
    }),
  )('%s', async (_, posts) => {
    const { documents, problems } = await read({ posts });
    expect([documents, problems]).toMatchObject([
      [{ id, kind: 'post', lang: 'es', author: 'town_hall', publishedAt: at, text }],
      [],
    ]);
    expect(documents[0].link).toBeUndefined();
  });

  it('reads Jetstream, and counts what is not a post of its own', async () => {
    const { documents, tally } = await read({
      posts: jsonLines(
        {
          ...event,
          commit: {
            operation: 'create',
            collection: 'app.bsky.feed.post',
            rkey: 'k',
            record: { text, createdAt: 'never' },
          },
        },
        { ...event, commit: { operation: 'create', collection: 'app.bsky.feed.like', rkey: 'k', record: {} } },
        { ...v1, retweeted_status: v1 },
        { ...status, reblog: status },
        { ...status, visibility: 'direct' },
        { kind: 'post', text: `RT @town_hall: ${text}` },
      ),
    });
    expect(documents).toMatchObject([{ id: 'at://town_hall/app.bsky.feed.post/k', publishedAt: at, text }]);
    expect(tally).toEqual({
      'dropped.read.not-a-post': 1,
      'dropped.read.repost': 2,
      'dropped.read.not-public': 1,
      'dropped.prepare.repost': 1,
    });
  });
});

describe("a post's text", () => {
  const post = (text: string) => ({ id: '1', kind: 'post' as const, lang: 'en', text });

  it.each([' / ', '\n\n', ' ', ' 🇬🇧 '])('is split between two languages at %j', async (divider) => {
    const { documents } = await read({
      posts: jsonLines({ id: 'p', kind: 'post', text: `${spanish[0]}${divider}${english[0]} #books` }),
    });
    const halves = documents.map((half) => [half.id, half.lang, half.text.slice(bodyOf(half).start, bodyOf(half).end)]);
    expect(halves).toEqual([
      ['p', 'es', spanish[0]],
      ['p', 'en', english[0]],
    ]);
  });

  it('is not split for a foreign greeting or an address', async () => {
    const texts = [
      `Thank you! ${spanish[0]}`,
      `${spanish[2]} #Libroshttps://x.example/the-children-will-take-the-books-home-for-the-summer`,
    ];
    expect((await read({ posts: jsonLines(...texts.map((text) => ({ kind: 'post', text }))) })).texts).toEqual(texts);
  });

  it.each([
    ['It opens today.pic.twitter.com/Ab12', 'It opens today.'],
    ['Read more:https://x.example/a-b …', 'Read more:'],
    ['@a @b It opens today! 🎉👍🏽 #Books #Town', 'It opens today!'],
    ['Welcome to #BookWeek', 'Welcome to #BookWeek'],
    ['.@town_hall opens today 🎉', '@town_hall opens today'],
  ])('%j has the body %j', (text, body) => {
    expect(text.slice(bodyOf(post(text)).start, bodyOf(post(text)).end)).toBe(body);
  });

  it('gives up addresses glued to tags', () => {
    const text = 'Hi @Town #Día1pic.twitter.com/x and https://x.example/a.';
    expect([tagsIn(text), addressesIn(text)]).toEqual([
      ['@town', '#día1'],
      ['pic.twitter.com/x', 'https://x.example/a'],
    ]);
  });

  it('is known to be cut short by its ellipsis', () => {
    const start = `${english[0]} The building cost twelve mill`;
    expect(
      [`${start}… https://t.co/AbCdEfGhIj`, `${start}ion. https://x.example/long-address …`].map((text) =>
        isTruncated(post(text)),
      ),
    ).toEqual([true, false]);
  });
});
