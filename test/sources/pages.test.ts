import { brotliCompressSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { fromHtml } from '../../src/sources/html/from-html.js';
import { linearise } from '../../src/sources/html/linearise.js';
import { neutralUrls } from '../../src/text/url-language.js';
import { english, paragraphs, read, readPaths, save, spanish, warcRecord, warcResponse } from './helpers.js';

const url = 'https://town.example/es/libros';
const html = paragraphs(spanish);
const page = { id: url, url, kind: 'page', lang: 'es', text: spanish.join('\n\n') };
const HTML = 'Content-Type: text/html';

describe('WARC', () => {
  const chunked = (body: Buffer) =>
    Buffer.concat([Buffer.from(`${body.length.toString(16)}\r\n`), body, Buffer.from('\r\n0\r\n\r\n')]);

  it.each(
    Object.entries({
      plain: warcResponse(url, html),
      'chunked gzip': warcResponse(
        url,
        chunked(gzipSync(html)),
        `${HTML}\r\nTransfer-Encoding: chunked\r\nContent-Encoding: gzip`,
      ),
      brotli: warcResponse(url, brotliCompressSync(html), `${HTML}\r\ncontent-encoding: br`),
      'already decoded under its old headers': warcResponse(
        url,
        html,
        `${HTML}\r\nTransfer-Encoding: chunked\r\nContent-Encoding: gzip`,
      ),
      'Latin-1 that claims UTF-8': warcResponse(
        url,
        iconv.encode(html, 'latin1'),
        `${HTML}; charset=utf-8\r\nContent-Language: utf-8`,
      ),
      'a resource in angle brackets': warcRecord('resource', `<${url}>`, html, 'text/html'),
      WET: warcRecord('conversion', url, spanish.join('\n'), 'text/plain'),
    }),
  )('%s', async (_, record) => {
    const others = [
      warcResponse(url, 'x', 'Content-Type: image/png'),
      warcResponse(url, html, HTML, 404),
      warcRecord('request', url, 'GET /'),
    ];
    expect(await read({ crawl: Buffer.concat([...others, record].map((part) => gzipSync(part))) })).toMatchObject({
      documents: [page],
      problems: [],
      tally: { 'dropped.read.not-html': 1, 'dropped.read.http-status': 1 },
    });
  });

  it('reports a wrong length and a truncated end, and reads the records between', async () => {
    const wrong = warcResponse('https://town.example/a', 'x', 'Content-Type: image/png')
      .toString()
      .replace(/Length: \d+/, 'Length: 9');
    const whole = warcResponse(url, html);
    const { documents, problems } = await read({
      crawl: Buffer.concat([Buffer.from(wrong), whole, whole.subarray(0, 300)]),
    });
    expect(documents).toMatchObject([page]);
    expect(problems.map(({ reason }) => reason)).toEqual([
      expect.stringContaining('Content-Length'),
      expect.stringContaining(`truncated inside the record for ${url}`),
    ]);
  });
});

describe('pages', () => {
  it('are linearised without scripts, menus or inline tags', () => {
    const { text, structure, marks } = linearise(
      '<nav><p>Home</nav><script>x("<p>")</script><h1>A &amp; B</h1><ul><li>One <a href="/x"><b>two</b></a><li>Three</ul><div class="x footer">No</div>',
    );
    expect([text, structure]).toEqual(['A & B\n\nOne two\n\nThree', 'h1 # /h1 ul li # /li li # /li /ul']);
    expect(marks.map(({ type, start, end }) => `${type} ${text.slice(start, end)}`)).toEqual([
      'heading A & B',
      'list-item One two',
      'link two',
      'list-item Three',
    ]);
  });

  it('have the language of their text, and a half-translated one that of its address', async () => {
    const crawl = Buffer.concat(
      [english, [...english, spanish[0]]].map((sentences) =>
        warcResponse(url, `<html lang="es">${paragraphs(sentences)}`),
      ),
    );
    expect((await read({ crawl })).documents.map(({ lang }) => lang)).toEqual(['en', 'es']);
  });

  it.each([
    '<html lang="es-x-mtfrom-en">',
    '<html class="translated-ltr">',
    '<link rel="alternate machine-translated-from" hreflang="en" href="/">',
    '<p>Esta página ha sido traducida automáticamente.</p>',
  ])('are flagged as machine-translated by %s', (mark) => {
    expect([mark + html, html].map((source) => fromHtml({ html: source }).meta?.machineTranslated)).toEqual([
      'true',
      undefined,
    ]);
  });

  it('take their address and their alternates from a mirror', async () => {
    const { folder } = save({
      'town.example/es/libros.html': `<link rel="alternate" hreflang="en-GB" href="../books.html">${html}`,
    });
    expect((await readPaths([folder])).documents).toMatchObject([
      { kind: 'page', id: `${url}.html`, meta: { alternates: 'en https://town.example/books.html' } },
    ]);
  });
});

describe('addresses', () => {
  const meet = (french: string, english: string): boolean =>
    neutralUrls(`https://${french}`, 'fr').some((key) => neutralUrls(`http://${english}`, 'en').includes(key));

  it.each([
    ['x.example/fr/a', 'x.example/en/a'],
    ['x.example/fr-CA/a', 'www.x.example/en_US/a/'],
    ['fr.x.example/a', 'www.x.example/a'],
    ['x.fr/a', 'x.com/a'],
    ['x.example/fra/a-fra.htm', 'x.example/eng/a-eng.htm'],
    ['x.example/fran%C3%A7ais/a', 'x.example/English/a'],
    ['x.example/french/index.html', 'x.example/'],
    ['x.example/a_f.htm', 'x.example/a_e.htm'],
    ['x.example/a.fr.html', 'x.example/a.html'],
    ['x.example/p?lang=fr&id=7', 'x.example/p?id=7'],
    ['x.example/fr/learn/french', 'x.example/en/learn/french'],
  ])('%s meets %s', (french, english) => expect(meet(french, english)).toBe(true));

  it.each([
    ['x.example/fr/a', 'x.example/en/b'],
    ['x.example/fr/a', 'y.example/en/a'],
    ['x.example/p?lang=fr&id=7', 'x.example/p?lang=en&id=8'],
    ['x.example/fresh/a', 'x.example/a'],
  ])('%s does not meet %s', (french, english) => expect(meet(french, english)).toBe(false));
});
