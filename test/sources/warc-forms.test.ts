import { execFileSync, spawnSync } from 'node:child_process';
import { brotliCompressSync, createBrotliCompress } from 'node:zlib';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { decodeBody } from '../../src/sources/formats/http-message.js';
import { paragraphs, read, save, spanish, warcRecord, warcResponse } from './helpers.js';

const url = 'https://town.example/es/libros';
const [html, text] = [paragraphs(spanish), spanish.join('\n\n')];
const zstd = (input: string | Buffer, ...flags: string[]): Buffer => execFileSync('zstd', ['-c', ...flags], { input });

describe.skipIf(spawnSync('zstd', ['-V']).error)('a WARC in zstd', () => {
  it.each([false, true])('is read with its dictionary, compressed: %s', async (isCompressed) => {
    const dictionary = isCompressed ? zstd(html) : Buffer.from(html);
    const header = Buffer.from('5d2a4d1800000000', 'hex');
    header.writeUInt32LE(dictionary.length, 4);
    const frame = zstd(warcResponse(url, html), '-D', save({ html }).paths[0]);
    const whole = Buffer.concat([header, dictionary, frame, frame]);
    expect(await read({ whole, cut: whole.subarray(0, 20) })).toMatchObject({
      texts: [text, text],
      problems: [{ reason: expect.stringContaining('truncated') }],
    });
  });

  it('may have only its bodies so, within the limit', async () => {
    const response = (body: Buffer): Buffer =>
      warcResponse(url, body, 'Content-Type: text/html\r\nContent-Encoding: zstd');
    const crawl = Buffer.concat([zstd(html), Buffer.from(html), zstd(Buffer.alloc(17 << 20))].map(response));
    expect(await read({ crawl })).toMatchObject({
      texts: [text, text],
      problems: [{ reason: expect.stringContaining('16 MB') }],
    });
  });
});

describe('a record in segments', () => {
  const block = `HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n${html}`;
  const segment = (type: string, part: string, fields: string): string =>
    warcRecord(type, url, part).toString().replace('WARC-Date', `${fields}\r\nWARC-Date`);
  const origin = 'WARC-Segment-Origin-ID: <urn:a>\r\nWARC-Segment-Number';
  const [first, second, third] = [
    segment('response', block.slice(0, 30), 'WARC-Record-ID: <urn:a>\r\nWARC-Segment-Number: 1'),
    segment('continuation', block.slice(30, 99), `${origin}: 2`),
    segment('continuation', block.slice(99), `${origin}: 3\r\nWARC-Segment-Total-Length: ${Buffer.byteLength(block)}`),
  ];

  it('is joined across files, in any order', async () => {
    expect(await read({ a: first + third, b: second })).toMatchObject({ texts: [text], problems: [] });
  });

  it('is reported if one is missing', async () => {
    const problems = [{ origin: url, reason: expect.stringContaining('segment') }];
    expect(await read({ a: first + second })).toMatchObject({ texts: [], problems });
  });
});

it('counts a revisit', async () => {
  const crawl = warcRecord('revisit', url, 'HTTP/1.1 200 OK\r\n\r\n');
  expect(await read({ crawl })).toMatchObject({ texts: [], tally: { 'dropped.read.revisit': 1 } });
});

it('tells brotli from text, whatever it begins with', async () => {
  for (let first = 1; first < 256; first++) {
    const stream = createBrotliCompress();
    stream.write(Buffer.from(html).subarray(0, first));
    stream.flush(() => stream.end(Buffer.from(html).subarray(first)));
    expect(decodeBody(await buffer(stream), '', 'br').toString()).toBe(html);
  }
  for (const plain of [html, 'User-agent: *\nDisallow: /'])
    for (const body of [Buffer.from(plain), brotliCompressSync(plain)])
      expect(decodeBody(body, '', 'br').toString()).toBe(plain);
});
