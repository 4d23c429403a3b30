import { brotliDecompressSync, constants, inflateRawSync, unzipSync } from 'node:zlib';
import { InputError } from '../../records/errors.js';
import { languageTag } from '../../text/language-tag.js';
import { unzstd } from '../bytes/decompress.js';
import { limits, tooLarge } from '../limits.js';

/** Fields that may be repeated. They get a line for each value, and any other keeps its last. */
export const LIST_FIELD = /^(link|x-robots-tag|content-usage|content-signal|tdm-reservation)$/;

/** The first line and the lower-cased fields of a WARC or HTTP header. */
export function parseHeader(text: string): { firstLine: string; fields: Map<string, string> } {
  const [firstLine, ...lines] = text.split(/\r?\n(?![ \t])/);
  const fields = new Map<string, string>();
  for (const line of lines) {
    const colon = line.indexOf(':');
    if (colon <= 0) continue;
    const [name, value] = [
      line.slice(0, colon).trim().toLowerCase(),
      line
        .slice(colon + 1)
        .replace(/\r?\n/g, ' ')
        .trim(),
    ];
    fields.set(name, fields.has(name) && LIST_FIELD.test(name) ? `${fields.get(name)}\n${value}` : value);
  }
  return { firstLine, fields };
}

/** Where the blank line after a header ends, or 0. */
export function headerEnd(bytes: Buffer): number {
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) {
    let next = at + 1;
    while (bytes[next] === 32 || bytes[next] === 9 || bytes[next] === 13) next++;
    if (bytes[next] === 10) return next + 1;
  }
  return 0;
}

export const charsetOf = (contentType = ''): string | undefined =>
  /charset\s*=\s*["']?([\w-]+)/i.exec(contentType)?.[1];

/** A header is read as one character a byte, and servers write an address in it in raw UTF-8. */
export const locationOf = (value: string): string =>
  value.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);

/** hreflang as an HTTP Link header gives it (RFC 8288), in lines of `lang url`. */
export function alternatesIn(header: string, url: string): string {
  return [...header.matchAll(/<([^<>]+)>[^<]*?hreflang="?([\w-]+)/g)]
    .filter(([, href, tag]) => URL.canParse(href, url) && languageTag(tag))
    .map(([, href, tag]) => `${languageTag(tag)} ${new URL(locationOf(href), url).href}`)
    .join('\n');
}

/** Crawlers often store a body already joined or decompressed under its old header, so each step checks first. */
export function decodeBody(
  body: Buffer,
  transferEncoding = '',
  contentEncoding = '',
  limit: number = limits.documentChars,
): Buffer {
  const joined = /chunked/i.test(transferEncoding) ? joinChunks(body) : body;
  const magic = joined.toString('hex', 0, 4);
  const coding = magic.startsWith('1f8b')
    ? 'gzip'
    : magic === '28b52ffd'
      ? 'zstd'
      : /br|deflate/i.exec(contentEncoding)?.[0].toLowerCase();
  if (!coding) return joined;
  // Brotli and bare deflate have no mark, and may begin as text does. Such a body is theirs only if it is whole.
  const mayBePlain = /^(\s*[<{[]|%PDF-|(\xef\xbb\xbf)?[\s -~]{16})/.test(joined.toString('latin1', 0, 64));
  // Any other that the crawler cut short gives what it holds.
  const flush = coding === 'br' ? constants.BROTLI_OPERATION_FLUSH : constants.Z_SYNC_FLUSH;
  const options = { maxOutputLength: limit, finishFlush: mayBePlain ? undefined : flush };
  try {
    if (coding === 'zstd') return unzstd(joined, limit);
    const inflate =
      coding === 'br' ? brotliDecompressSync : coding === 'gzip' || (joined[0] & 15) === 8 ? unzipSync : inflateRawSync;
    const inflated = inflate(joined, options);
    return mayBePlain && inflated.length === 0 ? joined : inflated;
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(tooLarge('the decompressed body', limit));
    if (mayBePlain) return joined;
    throw new InputError(`its ${coding} body is truncated or damaged`);
  }
}

function joinChunks(body: Buffer): Buffer {
  const chunks: Buffer[] = [];
  for (let at = 0; at < body.length;) {
    const line = /^(?:\r?\n)?([\da-f]{1,8})[ \t]*(?:;[^\n]*)?\r?\n/i.exec(body.toString('latin1', at, at + 128));
    if (!line) return at === 0 ? body : Buffer.concat(chunks);
    const [start, size] = [at + line[0].length, parseInt(line[1], 16)];
    if (size === 0) break;
    chunks.push(body.subarray(start, (at = start + size)));
  }
  return Buffer.concat(chunks);
}
