import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { Decompress } from 'fzstd';
import { InputError, messageOf } from '../../records/errors.js';
import { limits, tooLarge } from '../limits.js';
import { ByteReader, type Bytes } from './byte-reader.js';

const codecs: { magic: RegExp; inflate: (bytes: Bytes) => Bytes }[] = [
  { magic: /^1f8b08/, inflate: gunzip },
  { magic: /^425a683[1-9](314159|177245)/, inflate: bunzip },
  { magic: /^fd377a585a00/, inflate: (bytes) => throughProgram(['xz'], bytes) },
  { magic: /^5d2a4d18/, inflate: unzstdWithDictionary },
  { magic: /^(28b52ffd|5.2a4d18)/, inflate: (bytes) => throughProgram(['zstd'], bytes) },
];

/** The decompressed stream, or undefined when `head` shows no compression. */
export function decompress(head: Buffer, bytes: Bytes): Bytes | undefined {
  const hex = head.toString('hex', 0, 10);
  const codec = codecs.find(({ magic }) => magic.test(hex));
  return codec && withinRatio(bytes, codec.inflate);
}

export function checkExpansion(bytesIn: number, bytesOut: number): void {
  if (bytesOut <= Math.max(limits.freeExpansionBytes, bytesIn * limits.expansionRatio)) return;
  throw new InputError(`it expands more than ${limits.expansionRatio} times; if it is genuine, decompress it first`);
}

async function* withinRatio(bytes: Bytes, inflate: (bytes: Bytes) => Bytes): Bytes {
  let bytesIn = 0;
  let bytesOut = 0;
  async function* counted(): Bytes {
    for await (const chunk of bytes) {
      // Small pieces, so that the count of input stays near what the decoder has really used.
      for (let at = 0; at < chunk.length; at += 65536) {
        const piece = chunk.subarray(at, at + 65536);
        bytesIn += piece.length;
        yield piece;
      }
    }
  }
  for await (const chunk of inflate(counted())) {
    checkExpansion(bytesIn, (bytesOut += chunk.length));
    yield chunk;
  }
}

function damaged(codec: string, detail: string): InputError {
  const state = /unexpected(ly| end)|premature/i.test(detail) ? 'truncated' : `truncated or damaged (${detail})`;
  return new InputError(`the ${codec} data is ${state}; what came before was read`);
}

/** Driven by hand: a piped zlib stream discards what it has decoded when it meets the end of a truncated file. */
async function* gunzip(bytes: Bytes): Bytes {
  const stream = createGunzip({ chunkSize: 1 << 20 });
  const ready: Buffer[] = [];
  let failure: Error | undefined;
  let wake = (): void => {};
  stream.on('data', (chunk: Buffer) => ready.push(chunk));
  stream.on('error', (error) => (failure = error)).on('close', () => wake());
  const step = (start: (done: () => void) => void) => new Promise<void>((resolve) => start((wake = resolve)));
  try {
    for await (const chunk of bytes) {
      await step((done) => stream.write(chunk, () => done()));
      yield* ready.splice(0);
      if (stream.destroyed) break;
    }
    if (!stream.closed) await step(() => stream.end());
    yield* ready.splice(0);
    if (failure) throw damaged('gzip', failure.message);
  } finally {
    stream.destroy();
  }
}

/** The system's bzip2 is five times faster than the JavaScript decoder, which stands in where it is missing. */
function bunzip(bytes: Bytes): Bytes {
  return throughProgram(['bzip2'], bytes, async function* () {
    const decoder = (createRequire(import.meta.url)('unbzip2-stream') as () => Duplex)();
    const ready: Buffer[] = [];
    let hasFailed = false;
    // It decodes inside `write` and `end`, so its events have all fired when those return.
    decoder.on('data', (chunk: Buffer) => ready.push(chunk)).on('error', () => (hasFailed = true));
    for await (const chunk of bytes) {
      decoder.write(chunk);
      yield* ready.splice(0);
      if (hasFailed) break;
    }
    decoder.end();
    yield* ready.splice(0);
    if (hasFailed) throw damaged('bzip2', 'a block cannot be decoded');
  });
}

/** For what is in memory. It throws a RangeError past `limit`, and for a frame that asks for a far larger window. */
export function unzstd(bytes: Buffer, limit: number): Buffer {
  // RFC 8878, 3.1.1.1: a frame of one segment has its whole size for a window, after any dictionary's id.
  const [flags, sizeAt] = [bytes[4], 5 + [0, 1, 2, 4][bytes[4] & 3]];
  const windowBytes = flags & 32 ? (flags >> 7 ? bytes.readUInt32LE(sizeAt) : 0) : 2 ** (10 + (bytes[5] >> 3));
  if (windowBytes > Math.max(limit, 2 ** 27)) throw new RangeError('its window is too large');
  const blocks: Buffer[] = [];
  let size = 0;
  new Decompress((block) => {
    if ((size += block.length) > limit) throw new RangeError('it is too large');
    blocks.push(Buffer.from(block));
  }).push(bytes, true);
  return Buffer.concat(blocks);
}

/** A WARC in zstd may begin with a skippable frame that holds its dictionary, itself perhaps compressed. */
async function* unzstdWithDictionary(bytes: Bytes): Bytes {
  const reader = new ByteReader(bytes);
  const header = await reader.take(8);
  const size = header.length === 8 ? header.readUInt32LE(4) : 1;
  if (size > limits.documentChars) throw new InputError(tooLarge('its zstd dictionary', limits.documentChars));
  const frame = await reader.take(size);
  if (frame.length < size) throw damaged('zstd', 'unexpected end');
  const folder = await mkdtemp(join(tmpdir(), 'paramine-'));
  try {
    const isCompressed = frame.toString('hex', 0, 4) === '28b52ffd';
    await writeFile(join(folder, 'dictionary'), isCompressed ? unzstd(frame, limits.documentChars) : frame);
    yield* throughProgram(['zstd', '-D', join(folder, 'dictionary')], reader.stream());
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function* throughProgram([program, ...flags]: string[], bytes: Bytes, fallback?: () => Bytes): Bytes {
  const { spawn } = await import('node:child_process');
  const child = spawn(program, ['-dc', ...flags]);
  try {
    await once(child, 'spawn');
  } catch {
    if (fallback) return yield* fallback();
    throw new InputError(`reading it needs the ${program} program; install that, or decompress the file first`);
  }
  let complaint = '';
  child.stderr.on('data', (chunk: Buffer) => (complaint ||= chunk.toString().trim().split('\n')[0]));
  const closed = once(child, 'close');
  const fed = pipeline(bytes, child.stdin).catch((error: unknown) => (complaint ||= messageOf(error)));
  try {
    yield* child.stdout;
    const [[code]] = await Promise.all([closed, fed]);
    if (code !== 0) throw damaged(program, complaint);
  } finally {
    child.kill();
  }
}
