import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { Duplex } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { InputError, messageOf } from '../../records/errors.js';
import { limits } from '../limits.js';
import type { Bytes } from './byte-reader.js';

const codecs: { magic: RegExp; inflate: (bytes: Bytes) => Bytes }[] = [
  { magic: /^1f8b08/, inflate: gunzip },
  { magic: /^425a683[1-9](314159|177245)/, inflate: bunzip },
  { magic: /^fd377a585a00/, inflate: (bytes) => throughProgram('xz', bytes) },
  { magic: /^28b52ffd/, inflate: (bytes) => throughProgram('zstd', bytes) },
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
  const stream = createGunzip({ chunkSize: 1 << 17 });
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
  return throughProgram('bzip2', bytes, async function* () {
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

async function* throughProgram(program: string, bytes: Bytes, fallback?: () => Bytes): Bytes {
  const { spawn } = await import('node:child_process');
  const child = spawn(program, ['-dc']);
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
