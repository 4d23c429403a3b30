import { describe, expect, test } from 'vitest';
import { pageKeys } from '../../src/pair/pages/page-keys.js';
import { zipOf } from '../support/print.js';
import { english, jsonLines, read, readPaths, save, spanish, warcResponse } from './helpers.js';

const textOf = async (name, content) => (await read({ [name]: content })).texts[0];

describe('markup', () => {
  test('a Markdown file', async () => {
    const source = `---\ntitle: "The pier"\n---\n\nA heading {#top}\n===\n\nThe **new** pier[^1] is [_long_][a] and\nwide, see \`a_b\`.\n![A photo](p.png)\n
\`\`\`sh\nrm x\n\`\`\`\n\n> - [x] An item\n\n| One | Two |\n|---|---|\n\n{{< figure src="x" >}}\n\n[a]: https://example.org\n`;
    expect((await read({ 'a.md': source })).documents[0]).toMatchObject({
      title: 'The pier',
      text: 'A heading\n\nThe new pier is long and wide, see a_b.\n\nAn item\n\nOne\n\nTwo',
    });
  });

  test.each([
    ['<p>It is <b>long</b>.</p><p>Fish &amp; chips</p>', 'It is long.\n\nFish & chips'],
    ['A <i>heading</i>\nIf a <b and <file> differ.', 'A heading\nIf a <b and <file> differ.'],
    ['&lt;p&gt;It is long.&lt;/p&gt;', 'It is long.'],
    ['It&#8217;s long.', 'It’s long.'],
    ['## Pier\nIt is **long**.\nSee [this](https://example.org/a).', 'Pier\n\nIt is long.\nSee this.'],
    ['# Pier\n\nIt is *long*.', 'Pier\n\nIt is long.'],
    ['Use the <b> tag,  R&D; 2**3 and f**k.', 'Use the <b> tag,  R&D; 2**3 and f**k.'],
  ])('in a text field: %s', async (text, plain) =>
    expect(await textOf('a.jsonl', jsonLines({ lang: 'en', text }))).toBe(plain),
  );

  const spoken = 'The ferry left for Port Ellen at noon.\n\nWhy?\n\nIt rained.';
  test.each([
    [
      'a.srt',
      '1\r\n00:00:01,000 --> 00:00:02,000\r\n{\\an8}<i>The ferry\r\nleft for...</i>\r\n\r\n2\r\n00:00:02,100 --> 00:00:03,000\r\n...Port Ellen at noon. [HORN]\r\n\r\n3\r\n00:00:03,100 --> 00:00:04,000\r\n- Why?\r\n- ANNA: It rained.\r\n',
    ],
    [
      'captions',
      'WEBVTT\n\nNOTE by hand\n\nfirst\n00:01.000 --> 00:02.000 align:start\n<v Tom>The ferry<00:01.500><c> left for</c>\n\n00:02.000 --> 00:03.000\nThe ferry left for\nPort Ellen at noon.\n\n00:30.000 --> 00:31.000\nWhy?\n&gt;&gt; It rained.\n',
    ],
    [
      'a.ass',
      '[Script Info]\n[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,{\\i1}The ferry left for\\NPort Ellen at noon.\nDialogue: 0,0:00:02.00,0:00:03.00,Default,,0,0,0,,-Why?\\N-It rained.\n',
    ],
    [
      'signs.ass',
      String.raw`[Script Info]
Dialogue: 0,0:00:03.00,0:00:04.00,Default,,0,0,0,,-Why?\N-It rained.
Dialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,The ferry left for{\p1}m 0 0 l 9 9{\p0}
Dialogue: 0,0:00:01.50,0:00:02.00,Sign,,0,0,0,,{\pos(9,9)}Tickets
Dialogue: 0,0:00:02.00,0:00:03.00,Default,,0,0,0,,Port Ellen at noon.`,
    ],
    [
      'empty-cue.vtt',
      'WEBVTT\n\n00:01.000 --> 00:02.000\nThe ferry left for\n\n00:02.000 --> 00:03.000\n\nNOTE ask Anna\n\n00:03.000 --> 00:04.000\nPort Ellen at noon.\n&lrm;- (sighs) Why?\n- [a horn\nsounds]\n- It rained.\n',
    ],
    [
      'spaced.srt',
      '1\n\n00:00:01,000 --> 00:00:02,000\n\nThe ferry left for\n\nPort Ellen at noon.\n\n\n2\n\n00:00:03,000 --> 00:00:04,000\n\n- Why?\n\n- It rained.\n',
    ],
    [
      'a.sbv',
      '0:00:01.000,0:00:02.000\nThe ferry left for Port Ellen at noon.\n\n0:00:03.000,0:00:04.000\n>> Why?\n>> It rained.',
    ],
    ['a.sub', '{1}{1}23.976\n{25}{50}{y:i}The ferry left for|Port Ellen at noon.\n{75}{99}-Why?|-It rained.'],
  ])('subtitles: %s', async (name, content) => expect(await textOf(name, content)).toBe(spoken));

  test.each([
    ['Ferries leave at\n10:30, 11:45 and 12:00.', 'Ferries leave at 10:30, 11:45 and 12:00.'],
    ['It fell to\n-5 degrees (or less).', 'It fell to -5 degrees (or less).'],
    ['?מי בא -\n.הרופא בא -', 'מי בא?\n\nהרופא בא.'],
  ])('a cue: %j', async (cue, text) =>
    expect(await textOf('a.srt', `1\n00:00:01,000 --> 00:00:02,000\n${cue}\n`)).toBe(text),
  );
});

test.each([
  ['a.es', (at) => `es-00${at}`],
  ['a.tsv', (at) => `${at}`],
  ['a.txt', (at) => `src-${at}\tspa`],
])('a list of sentences with ids: %s', async (name, idOf) => {
  const { documents } = await read({ [name]: spanish.map((text, at) => `${idOf(at)}\t${text}\n`).join('') });
  expect(documents).toMatchObject(spanish.map((text, at) => ({ id: idOf(at).split('\t')[0], lang: 'es', text })));
});

test('an X archive gives its own posts, oldest first and whole', async () => {
  const part = (name, ...records) => `window.YTD.${name}.part0 = ${JSON.stringify(records, null, 2)}`;
  const tweet = (id, full_text) => ({
    tweet: { id_str: `${id}`, full_text, created_at: `Mon Mar 02 09:0${id}:00 +0000 2026` },
  });
  const long = spanish.join(' ');
  const { documents, problems } = await read({
    'twitter.zip': zipOf({
      'Your archive.html': '<html><body><p>Open this in a browser to see your archive.</p></body></html>',
      'assets/js/main.js': 'let a;',
      'data/tweets.js': part('tweets', tweet(2, english[0]), tweet(1, `${long.slice(0, 270)}… https://t.co/abc`)),
      'data/note-tweet.js': part('note_tweet', {
        noteTweet: { noteTweetId: '9', createdAt: '2026-03-02T09:01:00.000Z', core: { text: long } },
      }),
      'data/direct-messages.js': part('direct_messages', { text: english[1] }),
      'data/like.js': part('like', { like: { fullText: english[2] } }),
      'data/account.js': part('account', { account: { username: 'town' } }),
    }),
  });
  expect(problems).toEqual([]);
  expect(documents).toMatchObject([
    { id: '1', kind: 'post', author: 'town', text: long },
    { id: '2', author: 'town', text: english[0] },
  ]);
});

test('dated WordPress posts with different slugs find each other by hreflang', async () => {
  const post = (
    lang,
    text,
  ) => `<html lang="${lang}"><head><meta property="article:published_time" content="2026-03-02T09:00:00Z">
    <link rel='alternate' href='https://example.org/es/el-muelle/' hreflang='es-ES'/><link rel="alternate" hreflang="en-US" href="https://example.org/the-pier/">
    <link rel="alternate" hreflang="x-default" href="https://example.org/"></head><body><p>${text}</p></body></html>`;
  const { documents } = await readPaths([
    save({ 'a.html': post('es-ES', spanish[0]), 'b.html': post('en-US', english[0]) }).folder,
  ]);
  expect(documents.map(({ kind }) => kind)).toEqual(['page', 'page']);
  expect(pageKeys(documents[1], 'es').own).toContain(pageKeys(documents[0], 'en').wanted[0].key);
});

describe('a WARC that an editor has touched', () => {
  const warc = spanish.map((text, at) => warcResponse(`https://example.org/${at}`, `<p>\n${text}\n</p>`)).join('');
  test('gives every page, and says that its lengths are wrong', async () => {
    const { texts, problems } = await read({ 'a.warc': warc.replace(/\r?\n/g, '  \r\n') });
    expect(texts).toEqual(spanish);
    expect(problems[0].reason).toContain('Content-Length');
  });
  test('or is named if no record can be found', async () =>
    expect((await read({ 'a.warc': warc.replace(/\r?\n/g, '\r') })).problems[0].reason).toContain('no WARC record'));
});
