import { isUtf8 } from 'node:buffer';
import type { Bytes } from './byte-reader.js';
import { chooseCodePage, iconv, type EncodingHints } from './code-page.js';

const SAMPLE_BYTES = 16384;
const MAX_HELD_BYTES = 1 << 20;

/** UTF-16 or UTF-32, by its byte-order mark or by the zero bytes that ASCII characters leave in it. */
export function wideEncodingOf(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 4);
  if (mark === 'fffe0000') return 'utf-32le';
  if (mark === '0000feff') return 'utf-32be';
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';
  const zeros = [0, 0];
  const length = Math.min(head.length, 4096);
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i & 1]++;
  if (zeros[1] > length / 50 && zeros[0] < zeros[1] / 4) return 'utf-16le';
  if (zeros[0] > length / 50 && zeros[1] < zeros[0] / 4) return 'utf-16be';
  return undefined;
}

function declaredIn(head: Buffer): string | undefined {
  const declaration = /<\?xml[^>]{0,99}encoding\s*=\s*["']([\w-]+)|<meta[^>]{0,200}charset\s*=\s*["']?([\w-]+)/i;
  const match = declaration.exec(head.toString('latin1', 0, 8192));
  return match?.[1] ?? match?.[2];
}

/** Legacy text is almost never valid UTF-8 by chance, so many valid sequences mean UTF-8 with a few damaged bytes. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const text = bytes.toString();
  let balance = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 127) balance += code === 0xfffd ? -2 : 1;
  }
  return balance > 0;
}

/** UTF-8 into which a few windows-1252 characters were pasted. */
function withStrayBytes(line: Buffer): string {
  if (isUtf8(line)) return line.toString();
  const pieces = line
    .toString('latin1')
    .split(/((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}){1,1000})/);
  return pieces
    .map((piece, i) => iconv().decode(Buffer.from(piece, 'latin1'), i % 2 ? 'utf8' : 'windows-1252'))
    .join('');
}

function* linesIn(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf(10, start) + 1 || bytes.length;
    yield bytes.subarray(start, end);
    start = end;
  }
}

/** Valid UTF-8 is UTF-8 whatever was declared. In files joined from several sources, each line is judged alone. */
function narrowDecoder(head: Buffer, hints: EncodingHints): (bytes: Buffer) => string {
  const declared = hints.declared ?? declaredIn(head);
  let sample = Buffer.alloc(0);
  let codePage = '';
  return (bytes) => {
    if (isUtf8(bytes)) return bytes.toString();
    const lines = [...linesIn(bytes)];
    const mixed = lines.some((line) => line.length > 12 && isMostlyUtf8(line));
    const legacy = lines.map((line) => !mixed || !(isUtf8(line) || isMostlyUtf8(line)));
    if (sample.length < SAMPLE_BYTES && legacy.includes(true)) {
      const evidence = Buffer.concat(lines.filter((line, i) => legacy[i] && !isUtf8(line))).toString('latin1');
      const words = evidence.match(/[^<>\n\x80-\xff]{0,24}(?:[\x80-\xff][^<>\n\x80-\xff]{0,24})+/g) ?? [];
      sample = Buffer.concat([sample, Buffer.from(words.join(' ').slice(0, SAMPLE_BYTES), 'latin1')]);
      codePage = chooseCodePage(sample, { ...hints, declared });
    }
    if (!mixed) return iconv().decode(bytes, codePage);
    return lines.map((line, i) => (legacy[i] ? iconv().decode(line, codePage) : withStrayBytes(line))).join('');
  };
}

const withoutMark = (text: string): string => (text.charCodeAt(0) === 0xfeff ? text.slice(1) : text);

/** Whole content as text. `declared` in the hints overrides the content's own declaration, as an HTTP header does. */
export function decodeBuffer(bytes: Buffer, hints: EncodingHints = {}): string {
  const wide = wideEncodingOf(bytes);
  return withoutMark(wide ? iconv().decode(bytes, wide) : narrowDecoder(bytes, hints)(bytes));
}

/** Where `bytes` can be cut without splitting a character in any narrow encoding. */
function safeCut(bytes: Buffer): number {
  const lineEnd = Math.max(bytes.lastIndexOf(10), bytes.lastIndexOf(13)) + 1;
  if (lineEnd > 0 || bytes.length < MAX_HELD_BYTES) return lineEnd;
  return (
    bytes.findLastIndex((byte) => byte < 0x30) + 1 ||
    Math.max(
      1,
      bytes.findLastIndex((byte) => byte >> 6 !== 2),
    )
  );
}

/** A stream as text, without its byte-order mark. If the stream fails, the text before the failure comes first. */
export async function* decodeStream(head: Buffer, bytes: Bytes, hints: EncodingHints = {}): AsyncGenerator<string> {
  const wide = wideEncodingOf(head);
  if (wide) {
    const decoder = iconv().getDecoder(wide);
    for await (const chunk of bytes) yield decoder.write(chunk);
    return yield decoder.end() ?? '';
  }
  const decode = narrowDecoder(head, hints);
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of bytes) {
    held = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const cut = safeCut(held);
    if (cut > 0) yield withoutMark(decode(held.subarray(0, cut)));
    held = held.subarray(cut);
  }
  if (held.length > 0) yield withoutMark(decode(held));
}
