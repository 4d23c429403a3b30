import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import type { InputDocument } from '../../src/records/document.js';
import { noCount } from '../../src/records/tally.js';
import { everyHeader } from '../../src/sources/formats/warc-headers.js';
import { ByteReader } from '../../src/sources/bytes/byte-reader.js';
import { Robots } from '../../src/sources/opt-outs/robots.js';
import { optOutOfField } from '../../src/sources/opt-outs/signals.js';
import { optOutOf, reservationsIn } from '../../src/sources/opt-outs/web.js';
import { readDocuments, readFile } from '../../src/sources/read.js';
import { asText } from '../../src/sources/text-file.js';
import { type Files, jsonLines, paragraphs, save, spanish, warcResponse } from './helpers.js';
import { posted, status } from './post-servers.js';

/** Each document's signal, or a dash. */
async function signalsIn(files: Files): Promise<string[]> {
  const documents: InputDocument[] = [];
  const report = ({ reason }: { reason: string }): void => expect.fail(reason);
  for await (const document of readDocuments(save(files).paths, {}, report)) documents.push(document);
  return documents.map(({ meta }) => meta?.optOut ?? '-');
}

describe('a header or a meta tag', () => {
  it.each([
    ['TDM-Reservation', ' 1', 'tdm-reservation'],
    ['tdm-reservation', '0', undefined],
    ['tdm-reservation', '10', undefined],
    ['robots', 'index, NoAI, noimageai', 'noai'],
    ['robots', 'noimageai, noindex', undefined],
    ['description', 'noai', undefined],
    ['paramine', 'noai', 'noai'],
    ['x-robots-tag', 'otherbot: nofollow, noai', undefined],
    ['x-robots-tag', 'otherbot: nofollow\nnoai', 'noai'],
    ['x-robots-tag', 'otherbot: nofollow, Paramine: noai', 'noai'],
    ['x-robots-tag', 'max-snippet: 20, unavailable_after: 25 Jun 2030 15:00:00 PST, noai', 'noai'],
    ['content-usage', 'search=y, train-ai=n;why="x"', 'content-usage'],
    ['content-usage', 'train-ai=n, train-ai=y', undefined],
    ['content-usage', 'train-ai;allow=n', undefined],
    ['content-usage', 'search=n, ai-use=n', undefined],
    ['content-usage', 'bots=n', 'content-usage'],
    ['content-usage', 'bots=n, train-ai=y', undefined],
    ['content-signal', 'search=yes,ai-train=no', 'content-signal'],
    ['content-signal', 'ai-train=yes, ai-input=no', undefined],
  ])('%s: %j opts out by %s', (name, value, signal) => expect(optOutOfField(name, value)).toBe(signal));
});

describe("a site's files", () => {
  const at = (path: string): URL => new URL(path, 'https://news.example');
  const ALL = 'User-agent: *\n';

  it.each([
    [`${ALL}Content-Signal: search=yes, ai-train=no # ask us`, 'content-signal'],
    [`${ALL}Content-Usage: train-ai=n\nContent-Usage: /a/ train-ai=y`, undefined],
    [`${ALL}Content-Usage: /a/*.html$\ttrain-ai=n\nContent-Usage: /a/ train-ai=y`, 'content-usage'],
    [`${ALL}Content-Usage: /b/ train-ai=n`, undefined],
    [`${ALL}Content-Usage: /a train-ai=y\nContent-Usage: /a train-ai=n`, 'content-usage'],
    [`${ALL}Content-Usage: train-ai=y\nContent-Signal: ai-train=no`, 'content-signal'],
    [`${ALL}Content-Usage: train-ai=n\n\nUser-agent: Paramine\nAllow: /`, undefined],
    [`User-agent: other\nContent-Usage: train-ai=n\n${ALL}Allow: /`, undefined],
    [`${ALL}Allow: /\nUser-agent: other\nUser-agent: paramine\nContent-Usage: train-ai=n`, 'content-usage'],
    [`Content-Signal: ai-train=no\n${ALL}Allow: /`, 'content-signal'],
  ])('in robots.txt: %j', (text, signal) => {
    const robots = new Robots(Buffer.from(text), 'Paramine').optOuts;
    expect(optOutOf(at('/a/1.html'), { robots })).toBe(signal);
  });

  it('end a group of robots.txt with a preference, as with any rule', () => {
    const text = `${ALL}Content-Signal: ai-train=yes\n\nUser-agent: other\nDisallow: /`;
    expect(new Robots(Buffer.from(text), 'Paramine').allows(at('/a'))).toBe(true);
  });

  it('in tdmrep.json: the first match counts, a header supersedes it, and a meta tag the header', () => {
    const rules = [null, ['/free/', 0], ['/free/paid/', 1], ['/año/*.html$', '1'], ['/odd', 2]].map(
      (rule) => rule && { location: rule[0], 'tdm-reservation': rule[1] },
    );
    const site = { reservations: reservationsIn(Buffer.from(`\ufeff${JSON.stringify(rules)}`)) };
    const isReserved = (path: string, said?: string, tag?: string): boolean =>
      'tdm-reservation' ===
      optOutOf(at(path), site, {
        header: (name) => (name === 'tdm-reservation' ? said : undefined),
        html: tag && `<meta content=${tag} name="TDM-Reservation">`,
      });
    const paths = ['/free/paid/a', '/año/a.html', '/año/a.html?x', '/odd'];
    expect(paths.map((path) => isReserved(path))).toEqual([false, true, false, false]);
    expect([isReserved(paths[1], '0'), isReserved(paths[0], '1'), isReserved(paths[1], 'x')]).toEqual([
      false,
      true,
      true,
    ]);
    expect([isReserved('/', '1', '0'), isReserved('/', '0', '1')]).toEqual([false, true]);
  });
});

describe('a crawl', () => {
  const page = (url: string, header = '', head = ''): Buffer =>
    warcResponse(url, head + paragraphs(spanish), `${header}Content-Type: text/html`);
  const file = (url: string, text: string): Buffer => warcResponse(url, text, 'Content-Type: text/plain');
  const refusal = 'User-agent: *\nContent-Usage: /paid/ train-ai=n';

  it('is opted out by headers, and by the files of its sites wherever they stand', async () => {
    const records = [
      page('https://a.example/1', 'X-Robots-Tag: noai\r\nX-Robots-Tag: otherbot: noindex\r\n'),
      page('https://a.example/paid/1'),
      page('https://a.example/2'),
      page('https://b.example/paid/1'),
      page('https://c.example/1'),
      page('https://c.example/2', '', '<meta name="tdm-reservation" content="0">'),
      page('http://d.example/paid/1'),
      file('https://a.example/robots.txt', refusal),
      warcResponse('https://b.example/robots.txt', refusal, 'Content-Type: text/plain', 404),
      file('https://c.example/.well-known/tdmrep.json', '[{"location": "/", "tdm-reservation": 1}]'),
      warcResponse('http://d.example/robots.txt', '', 'Location: https://a.example/robots.txt', 301),
    ];
    const files = { 'first.warc.gz': gzipSync(Buffer.concat(records)), 'next.warc': page('https://a.example/paid/2') };
    expect((await signalsIn(files)).join(' ')).toBe(
      'noai content-usage - - tdm-reservation - content-usage content-usage',
    );
  });

  const [paid, rules] = [page('https://a.example/paid/1'), file('https://a.example/robots.txt', refusal)];
  const other = page('https://b.example/1');
  const gzipped = (...members: Buffer[][]): Buffer =>
    Buffer.concat(members.map((each) => gzipSync(Buffer.concat(each))));

  it.each(
    Object.entries({
      'a gzip member of their own': gzipped([paid], [rules], [other]),
      "a page's member": gzipped([paid, rules], [other]),
      'the last member': gzipped([paid], [other, rules]),
      'two members': gzipped([paid], [rules.subarray(0, 20)], [rules.subarray(20)], [other]),
    }),
  )('is opted out by later rules in %s', async (_, crawl) => {
    expect(await signalsIn({ 'a.warc.gz': crawl })).toEqual(['content-usage', '-']);
  });

  it('shows its headers without its content, in chunks of any size', async () => {
    const stored = gzipSync(warcResponse('https://c.example/1', gzipSync(spanish[0])), { level: 0 });
    const bytes = Readable.from(
      [...Buffer.concat([gzipped([paid]), stored, gzipped([other])])].map((byte) => Buffer.of(byte)),
    );
    const urls: unknown[] = [];
    expect(await everyHeader(bytes, (fields) => urls.push(fields.get('warc-target-uri')) > 0)).toBe(true);
    expect(urls).toEqual(['https://a.example/paid/1', 'https://c.example/1', 'https://b.example/1']);
  });
});

it('a crawl in a pipe is opted out by rules near its start, and later ones are reported', async () => {
  const rules = (host: string): Buffer =>
    warcResponse(`https://${host}/robots.txt`, 'Content-Usage: train-ai=n', 'Content-Type: text/plain');
  const pages = ['a.example', 'b.example'].map((host) => warcResponse(`https://${host}/1`, paragraphs(spanish)));
  const video = warcResponse('https://a.example/v', Buffer.alloc(33 << 20), 'Content-Type: video/mp4');
  const reader = new ByteReader(Readable.from([...pages, rules('a.example'), video, rules('b.example')]));
  const [signals, origins]: unknown[][] = [[], []];
  const context = { count: noCount, report: ({ origin }: { origin: string }) => void origins.push(origin) };
  for await (const { meta } of readFile(await asText({ name: 'pipe', reader }), context)) signals.push(meta?.optOut);
  expect([signals, origins]).toEqual([['content-usage', undefined], ['pipe (https://b.example/robots.txt)']]);
});

describe('a record', () => {
  const text = spanish[0];

  it('is opted out by a flag of its own, in any table', async () => {
    const records = [
      { ai_allow: false },
      { ai_allow: true, noai: null },
      { metadata: { 'No AI': 1 } },
      { robots: 'noai' },
      { meta: { optOut: false } },
    ];
    const columnData = [
      { name: 'text', data: [text, text] },
      { name: 'allowAiTraining', data: [false, true] },
    ];
    const files = {
      'a.jsonl': jsonLines(...records.map((flags) => ({ text, ...flags }))),
      'b.csv': `text;AI Allow;tdm_reservation\n${text};FALSE;0\n${text};;1\n${text};;\n`,
      'c.parquet': Buffer.from(parquetWriteBuffer({ columnData })),
    };
    expect((await signalsIn(files)).join()).toBe(
      'ai_allow,-,No AI,noai,-,AI Allow,tdm_reservation,-,allowAiTraining,-',
    );
  });

  it("is opted out by its Mastodon account's settings, in an archive too", async () => {
    const accounts = [{ noindex: true }, { indexable: false }, { noindex: null, indexable: true, discoverable: false }];
    const actor = 'https://social.example/users/ana';
    const activity = { type: 'Create', actor, to: ['as:Public'], object: { id: 'n1', content: text } };
    const files = {
      'statuses.jsonl': jsonLines(...accounts.map((account) => ({ ...status(1), account }))),
      'actor.json': JSON.stringify({ id: actor, preferredUsername: 'ana', outbox: 'outbox.json', indexable: false }),
      'outbox.json': JSON.stringify({ orderedItems: [activity] }),
    };
    expect(await signalsIn(files)).toEqual(['noindex', 'indexable', '-', 'indexable']);
  });

  it("is opted out by a label on a Bluesky post or on its author's profile", async () => {
    const val = '!no-unauthenticated';
    const view = (labels: object[]) => ({
      uri: 'at://did:plc:a/app.bsky.feed.post/1',
      record: { text },
      author: { labels },
    });
    const profile = (values: object[]) => ({
      ...posted('self', 1),
      commit: { operation: 'update', collection: 'app.bsky.actor.profile', record: { labels: { values } } },
    });
    const records = [
      ...[[{ val }], [{ val, neg: true }, { val: 'bot' }]].map(view),
      ...[profile([{ val }]), posted('a', 2), posted('b', 3, {}, 'did:plc:other'), profile([]), posted('c', 4)],
      posted('d', 5, { labels: { values: [{ val }] } }),
    ];
    expect(await signalsIn({ 'posts.jsonl': jsonLines(...records) })).toEqual([val, '-', val, '-', '-', val]);
  });
});
