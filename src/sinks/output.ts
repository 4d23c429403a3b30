import { mkdir, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { messageOf } from '../records/errors.js';
import type { Chunk } from './encoder.js';

/** Somewhere to put bytes. A write resolves once its bytes are handed on, so a slow disk or pipe slows the writer. */
export interface Output {
  write(chunk: Chunk): Promise<void>;
  close(): Promise<void>;
}

/** Far above deflate's 32 KB window, so that cutting the stream into members costs almost nothing. */
const GZIP_MEMBER_BYTES = 1 << 20;

const standardOutput: Output = {
  write: (chunk) =>
    new Promise((resolve, reject) => process.stdout.write(chunk, (error) => (error ? reject(error) : resolve()))),
  close: async () => {},
};

/** Writes whole gzip members (RFC 1952, section 2.2), so the file of a killed run is readable up to the last one. */
function gzipped(output: Output): Output {
  let waiting: Buffer[] = [];
  let waitingBytes = 0;
  const writeMember = (): Promise<void> => {
    const member = gzipSync(Buffer.concat(waiting));
    [waiting, waitingBytes] = [[], 0];
    return output.write(member);
  };
  return {
    async write(chunk) {
      if (waitingBytes >= GZIP_MEMBER_BYTES) await writeMember();
      const bytes = Buffer.from(chunk);
      waiting.push(bytes);
      waitingBytes += bytes.length;
    },
    close: () => writeMember().finally(output.close),
  };
}

/**
 * Opens a file, gzipped if its name ends in `.gz`, or standard output when there is no path or it is `-`.
 * Await each write before the next.
 */
export async function openOutput(path?: string): Promise<Output> {
  if (path === undefined || path === '-') return standardOutput;
  const fail = (cause: unknown): never => {
    const remedy = 'Check the path, its permissions and the free space.';
    throw new Error(`Cannot write ${path}: ${messageOf(cause)}. ${remedy}`, { cause });
  };
  await mkdir(dirname(path), { recursive: true }).catch(fail);
  const file = await open(path, 'w').catch(fail);
  const output: Output = { write: (chunk) => file.writeFile(chunk).catch(fail), close: () => file.close().catch(fail) };
  return /\.gz$/i.test(path) ? gzipped(output) : output;
}
