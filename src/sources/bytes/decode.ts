import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { UsageError } from '../../records/errors.js';
import type { Bytes } from './byte-reader.js';

// Required on first use, since nearly all input is UTF-8 and their tables slow the start.
const require = createRequire(import.meta.url);
const iconv = (): typeof import('iconv-lite') => require('iconv-lite');
const jschardet = (): typeof import('jschardet') => require('jschardet');

export interface EncodingHints {
  /** The user's word, which is final for bytes that are not UTF-8. */
  encoding?: string;
  /** What an HTTP header says. It comes before the content's own declaration. */
  declared?: string;
}

/** The encodings in common use. The detector knows many rare ones too, which would win on short texts by chance. */
const DETECTED = `cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 cp1257 cp1258 cp874 cp932 cp949 cp850 cp866 macroman
  iso-8859-2 iso-8859-5 iso-8859-6 iso-8859-7 koi8-r koi8-u gb18030 big5 euc-jp`.split(/\s+/);
const DECLARATION = /(?:<\?xml[^>]{0,99}encoding|<meta[^>]{0,200}charset)\s*=\s*["']?([\w-]+)/i;
/** The bytes beyond ASCII, with the words around them. */
const EVIDENCE = /[^<>\n\x80-\xff]{0,40}(?:[\x80-\xff][^<>\n\x80-\xff]{0,40}){1,1000}/g;
const SAMPLE_BYTES = 16384;
const MAX_HELD_BYTES = 1 << 20;

/** A label as browsers take it, so that Latin-1 means windows-1252. Nothing if it names no encoding that we can read. */
function encodingNamed(label = ''): string | undefined {
  let name = label;
  try {
    name = new TextDecoder(label).encoding.replace('gbk', 'gb18030');
  } catch {
    // iconv-lite knows more labels than browsers do.
  }
  return name && iconv().encodingExists(name) ? name : undefined;
}

export function checkEncoding(label: string): string {
  if (encodingNamed(label)) return label;
  throw new UsageError(`"${label}" is not a known encoding; use a name such as windows-1252, koi8-r or gb18030`);
}

const isWide = (name?: string | null): name is string => /^(utf-?(16|32)|ucs)/i.test(name ?? '');

/** UTF-16 or UTF-32. Only these begin with FF or FE, or have zero bytes, so the detector is not asked about other text. */
export function wideEncodingOf(head: Buffer, { encoding }: EncodingHints = {}): string | undefined {
  if (!(head[0] >= 0xfe) && !head.subarray(0, 1024).includes(0)) return undefined;
  return [jschardet().detect(head.subarray(0, SAMPLE_BYTES)).encoding, encoding].find(isWide);
}

/**
 * Legacy text is seldom valid UTF-8 by chance, so this is UTF-8 that was cut, damaged or joined to other text. Read as
 * UTF-8, its faults become U+FFFD, for which cleaning drops a pair. Read any other way, they might pass unseen.
 */
function holdsUtf8(bytes: Buffer): boolean {
  const beyondAscii = bytes.toString().replace(/[^\n\x80-\uffff]+/g, '');
  const lines = beyondAscii.split('\n');
  const sound = lines.filter((line) => line.replaceAll('\ufffd', '').length > 0.6 * line.length);
  return sound.join('').length > 0.1 * lines.join('').length;
}

/** V8 copies ASCII many times faster than it decodes a text with one other letter, and most stretches of a page are ASCII. */
function fromUtf8(bytes: Buffer): string {
  let text = '';
  for (let at = 0; at < bytes.length;)
    text += bytes.toString('utf8', at, (at = bytes.indexOf('<', at + 2048) + 1 || bytes.length));
  return text;
}

/** Decodes whole lines. Valid UTF-8 is UTF-8, whatever was declared. */
function narrowDecoder(head: Buffer, { encoding, declared }: EncodingHints): (bytes: Buffer) => string {
  const isMarked = head.toString('hex', 0, 3) === 'efbbbf';
  let sample = '';
  let detected: string | undefined;
  return (bytes) => {
    if (isMarked || isUtf8(bytes) || (!encoding && holdsUtf8(bytes))) return fromUtf8(bytes);
    const claims = [declared, DECLARATION.exec(head.toString('latin1', 0, 8192))?.[1]].map(encodingNamed);
    const named = encodingNamed(encoding) ?? claims.find((name) => name && !/^utf/i.test(name));
    if (!named && sample.length < SAMPLE_BYTES) {
      sample = [sample, ...(bytes.toString('latin1').match(EVIDENCE) ?? [])].join('\n').slice(0, SAMPLE_BYTES);
      detected = encodingNamed(jschardet().detect(sample, { detectEncodings: DETECTED }).encoding ?? '');
    }
    return iconv().decode(bytes, named ?? detected ?? 'utf8');
  };
}

const withoutMark = (text: string): string => (text.charCodeAt(0) === 0xfeff ? text.slice(1) : text);

/** Whole content as text, without its byte-order mark. */
export function decodeBuffer(bytes: Buffer, hints: EncodingHints = {}): string {
  const wide = wideEncodingOf(bytes, hints);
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
  const wide = wideEncodingOf(head, hints);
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
