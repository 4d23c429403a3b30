import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { readOptionsOf } from '../../src/cli/options/read-options.js';
import { limits } from '../../src/sources/limits.js';
import { parseDocument, prepareDocument } from '../../src/sources/prepare.js';
import { english, jsonLines, newsPage, read, readPaths, save, spanish } from './helpers.js';

const records = [
  { id: 'a', lang: 'es', publishedAt: '2026-03-14T09:00:00Z', text: 'Él dijo "sí"; luego, calló.\nOtro año.' },
  { id: 'b', lang: 'en', publishedAt: '2026-03-04T09:00:00Z', text: 'He said yes.' },
];
const clean = records.map((record) => ({ ...record, kind: 'article' }));
const table = (header: string[], separator: string, dates = records.map((record) => record.publishedAt)): string =>
  [header, ...records.map(({ id, lang, text }, i) => [id, lang, dates[i], `"${text.replaceAll('"', '""')}"`])]
    .map((row) => row.join(separator))
    .join('\r\n');
const names = ['id', 'lang', 'publishedAt', 'text'];

describe('the same records, as people save them', () => {
  it.each(
    Object.entries({
      'JSON Lines': jsonLines(...records),
      'gzipped twice over': gzipSync(gzipSync(jsonLines(...records))),
      'an indented list': JSON.stringify(records, null, 2),
      'a list on one line': JSON.stringify(records),
      'indented objects in a row': records.map((record) => JSON.stringify(record, null, 2)).join('\n'),
      'an API page': JSON.stringify({ message: 'ok', response: { results: records } }, null, 1),
      'other names and tags': jsonLines(
        { ID: 'a', Language: 'es_MX', date: 1773478800, Body: records[0].text },
        { ID: 'b', Language: 'eng', date: 'Wed, 04 Mar 2026 09:00:00 GMT', Body: records[1].text },
      ),
      CSV: table(names, ','),
      TSV: table(names, '\t'),
      'semicolons under a title': `Export of March;;;\r\n;;;\r\n${table(['ID', 'Language', 'Published At', 'TEXT'], ';')}\r\n;;;\r\n`,
      'UTF-16': iconv.encode(table(names, '\t'), 'utf-16le', { addBOM: true }),
      'windows-1252': iconv.encode(table(names, ','), 'windows-1252'),
      'one date that proves the order of the rest': table(names, ',', ['14/03/2026 09:00', '04/03/2026 09:00']),
    }),
  )('%s', async (_, content) => {
    expect(await read({ 'no-ending': content })).toMatchObject({ documents: clean, problems: [] });
  });

  it('maps other columns and JSON paths by flag, and says so when it cannot find the text', async () => {
    const csv = { 'a.csv': `key,story\nx,"${spanish[0]}"\n` };
    expect((await read(csv)).problems[0].reason).toMatch(/no column is named "text".*--field text=/);
    expect((await read(csv, readOptionsOf({ field: ['text=Story', 'id=key'] }))).documents).toMatchObject([
      { id: 'x', lang: 'es' },
    ]);
    const json = { 'a.json': jsonLines({ fields: { story: english[0] } }) };
    expect((await read(json, readOptionsOf({ field: ['text=fields.story'] }))).texts).toEqual([english[0]]);
    expect(() => readOptionsOf({ field: ['story'] })).toThrow(/FIELD=NAME/);
    expect(() => readOptionsOf({ encoding: 'klingon' })).toThrow(/not a known encoding/);
  });

  it('takes a link column of addresses for the URL, unless it groups rows', async () => {
    const rows = (second: string) =>
      read({ 'a.csv': `link,lang,text\nhttps://x.example/1,es,Hola\nhttps://x.example/${second},en,Hello\n` });
    expect((await rows('2')).documents.map(({ url, link }) => [url, link])[0]).toEqual([
      'https://x.example/1',
      undefined,
    ]);
    expect((await rows('1')).documents.map(({ url, link }) => [url, link])[0]).toEqual([
      undefined,
      'https://x.example/1',
    ]);
  });
});

describe('bad input', () => {
  it('names each bad record with its cause, and reads the rest', async () => {
    const bad = [
      { text: 'x', lang: 'Elvish' },
      { text: 'x', date: '03/04/2026' },
      { id: 'no text' },
      { text: { a: 1 } },
      7,
    ];
    const { documents, problems } = await read({
      'a.jsonl': `{"text": "cut\n${jsonLines(records[0], ...bad, records[1])}`,
    });
    expect(documents).toEqual(clean);
    expect(problems.map(({ origin, reason }) => `${origin.split(':').at(-1)} ${reason}`)).toEqual(
      [
        /^1 .*not valid JSON/,
        /^3 "Elvish" is not a language/,
        /^4 .*--date-order/,
        /^5 .*no text/,
        /^6 .*must be a string/,
        /^7 .*JSON object/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect(problems[0].raw).toBe('{"text": "cut');
  });

  it('loses only the row whose quote never closes', async () => {
    const { documents, problems } = await read({
      'a.csv': 'id,lang,text\n1,en,"never closed\n2,en,plain\n3,en,"a, b"\n4,en,too,many\n',
    });
    expect(documents.map(({ id }) => id)).toEqual(['2', '3']);
    expect(problems.map(({ origin }) => origin.slice(-2))).toEqual([':2', ':5']);
  });

  it('reads TSV that was written with no quoting', async () => {
    const texts = ['"Stop," she said.', '"An open quotation', 'The end.'];
    expect((await read({ 'a.tsv': `lang\ttext\n${texts.map((text) => `en\t${text}\n`).join('')}` })).texts).toEqual(
      texts,
    );
  });

  it('reads a truncated file up to the cut and reports it', async () => {
    const many = Array.from({ length: 3000 }, (_, i) => ({ lang: 'en', text: `Story ${i * 7919}` }));
    const gzipped = gzipSync(jsonLines(...many));
    for (const cut of [gzipped.subarray(0, gzipped.length / 2), JSON.stringify(many, null, 1).slice(0, 80_000)]) {
      const { texts, problems } = await read({ cut });
      expect(texts.length).toBeGreaterThan(1000);
      expect(texts).toEqual(many.slice(0, texts.length).map(({ text }) => text));
      expect(problems).toMatchObject([{ reason: expect.stringContaining('truncated') }]);
    }
  });

  it('refuses what passes a limit, and goes on to the next file', async () => {
    const bomb = Buffer.concat(Array(40).fill(gzipSync(Buffer.alloc(8 << 20, '\0'))));
    const { documents, problems } = await read({
      big: jsonLines({ text: 'a'.repeat(limits.documentChars + 1) }),
      bomb: Buffer.concat([gzipSync(`WARC/1.0\r\nContent-Length: 999999999999\r\n\r\n`), bomb]),
      nested: [1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), Buffer.from('text')),
      deep: `<rss><item>${'<a>'.repeat(5000)}`,
      image: Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\0\0\0\x01\0\x08\x06\0\0\0\x01\x02\x03', 'latin1'),
      good: jsonLines(...records),
    });
    expect(documents).toEqual(clean);
    expect(problems.map(({ reason }) => reason)).toEqual(
      [/limit of 16 MB/, /expands more than 500 times/, /nest deeper/, /nest deeper/, /binary data/].map((text) =>
        expect.stringMatching(text),
      ),
    );
    await expect(prepareDocument({ html: '<div>'.repeat(5000) }, { languages: [] })).rejects.toThrow(/nest deeper/);
    await expect(readPaths(['no/such/file'])).rejects.toThrow('no/such/file: no such file or folder');
  });
});

describe('news formats', () => {
  const story = {
    title: 'Más libros & más',
    url: 'https://news.example/1',
    publishedAt: '2026-03-02T09:00:00Z',
    lang: 'es',
    text: spanish[0],
  };
  const rss = `<rss version="2.0"><channel><title>Feed</title><language>en-us</language><item><title>Más libros & más</title>
    <link>${story.url}</link><pubDate>Mon, 02 Mar 2026 10:00:00 +0100</pubDate>
    <description><![CDATA[<p>${spanish[0]}</p>]]></description></item></channel></rss>`;

  it.each(
    Object.entries({
      'RSS that claims the wrong language': rss,
      'RSS in an undeclared code page': iconv.encode(rss, 'latin1'),
      Atom: `<?xml version="1.0"?><feed xmlns="http://www.w3.org/2005/Atom" xml:base="https://news.example/"><entry>
        <title type="html">M&amp;aacute;s libros &amp;amp; más</title><link rel="self" href="/x"/><link href="1"/><updated>${story.publishedAt}</updated>
        <content type="xhtml"><div><p>${spanish[0]}</p></div></content></entry></feed>`,
      RDF: `<rdf:RDF><channel/><item rdf:about="${story.url}"><title>Más libros &amp; más</title>
        <dc:date>${story.publishedAt}</dc:date><description>${spanish[0]}</description></item></rdf:RDF>`,
      'JSON Feed': JSON.stringify({
        version: 'https://jsonfeed.org/version/1.1',
        items: [
          { id: '1', url: story.url, title: story.title, date_published: story.publishedAt, content_html: spanish[0] },
        ],
      }),
    }),
  )('%s', async (_, feed) => {
    expect(await read({ feed })).toMatchObject({ documents: [{ ...story, id: story.url }], problems: [] });
  });

  it('never expands what a DTD declares, and reports a feed that is cut short', async () => {
    const { texts, problems } = await read({
      feed: '<!DOCTYPE rss [<!ENTITY x "boom">]><rss><item><title>The &x; is here</title></item><item><ti',
    });
    expect([texts, problems[0].reason]).toEqual([['The &x; is here'], expect.stringContaining('truncated')]);
  });

  it('reads Gigaword', async () => {
    const sgml =
      '<DOC id="XYZ_SPA_20020131.0001" type="story" >\n<HEADLINE>\nUno\n</HEADLINE>\n<TEXT>\n<P>\nPan &AMP;\nvino.\n</P>\n<P>\nFin.\n</P>\n</TEXT>\n</DOC>\n';
    expect((await read({ sgml })).documents).toMatchObject([
      {
        id: 'XYZ_SPA_20020131.0001',
        lang: 'es',
        publishedAt: '2002-01-31T00:00:00Z',
        title: 'Uno',
        text: 'Pan & vino.\n\nFin.',
      },
    ]);
  });

  it("keeps an article's main text, folded paragraphs included", async () => {
    const folded = newsPage('Library', english).replace(
      '</article>',
      `<div hidden><p>${spanish.join('</p><p>')}</p></div></article>`,
    );
    const { documents } = await read({ 'story.html': newsPage('Library', english), 'folded.html': folded });
    expect(documents[0]).toMatchObject({
      kind: 'article',
      lang: 'en',
      title: 'Library',
      publishedAt: '2026-03-02T08:00:00Z',
      text: english.join('\n\n'),
    });
    expect(documents[1].text).toBe([...english, ...spanish].join('\n\n'));
  });

  it('reads folders and tar archives in name order', async () => {
    const long = `${'deep/'.repeat(25)}b.txt`;
    const { folder } = save({
      'in/a.txt': spanish[0],
      [`in/${long}`]: english[0],
      'in/.hidden': 'x',
      'in/style.css': 'p {}',
    });
    execFileSync('tar', ['-czf', 'in.tgz', '-C', 'in', 'a.txt', long, 'style.css'], { cwd: folder });
    for (const path of [`${folder}/in`, `${folder}/in.tgz`]) {
      const { documents, tally } = await readPaths([path]);
      expect(documents.map(({ id, lang }) => [id, lang])).toEqual([
        [`${path}/a.txt`, 'es'],
        [`${path}/${long}`, 'en'],
      ]);
      expect(tally).toEqual({ 'dropped.read.not-text': 1 });
    }
    expect((await read({ cut: readFileSync(`${folder}/in.tgz`).subarray(0, 200) })).problems[0].reason).toMatch(
      /truncated/,
    );
  });
});

describe('prepareDocument', () => {
  const prepare = (value: unknown) => prepareDocument(parseDocument(value), { languages: ['es', 'en'] });

  it('leaves text as it is, detects its language and derives a stable id', async () => {
    const text = `  ${spanish[0]}\r\n\u00a0`;
    const [[first], [again], [other]] = await Promise.all([{ text }, { text }, { text: spanish[1] }].map(prepare));
    expect(first).toEqual({ id: again.id, kind: 'article', lang: 'es', text });
    expect(other.id).not.toBe(first.id);
  });

  it('puts each given sentence on one line', async () => {
    expect(await prepare({ lang: 'ES', url: 'https://x.example/', sentences: ['Uno.\nDos.', 'Tres.'] })).toMatchObject([
      { id: 'https://x.example/', lang: 'es', presplit: true, text: 'Uno. Dos.\nTres.' },
    ]);
  });
});
