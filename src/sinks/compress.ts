import { gzipSync } from 'node:zlib';
import { UsageError } from '../records/errors.js';

export const COMPRESSED = /\.(gz|bz2|xz|zst)$/i;
const PROGRAMS: Record<string, string> = { bz2: 'bzip2', xz: 'xz', zst: 'zstd' };
/** Archives, and compression that cannot be written. */
const REFUSED = /\.(zip|7z|rar|tar|tgz|tbz2?|txz|lz4|lzma|lzo?|br|sz|snappy|z|zstd|gzip|bzip2|dz|gz|bz2|xz|zst)$/i;

/** Loaded late, since few outputs need it and every start would pay. */
const programs = (): typeof import('node:child_process') => process.getBuiltinModule('node:child_process');

function throughProgram(program: string, bytes: Buffer): Buffer {
  const { stdout, stderr, status, error } = programs().spawnSync(program, ['-c'], {
    input: bytes,
    maxBuffer: Infinity,
  });
  if (status !== 0) throw error ?? new Error(`${program} failed: ${stderr.toString().trim()}`);
  return stdout;
}

/**
 * What compresses a piece of the file that `path` names, if its ending asks for that. In all four formats, compressed
 * pieces one after another are one valid file.
 */
export function compressorOf(path: string): ((bytes: Buffer) => Buffer) | undefined {
  const refused = REFUSED.exec(path.replace(COMPRESSED, ''));
  if (refused)
    throw new UsageError(
      `Cannot write ${path} as ${refused[0]}. To compress it, end its name in .gz, .bz2, .xz or .zst.`,
    );
  const ending = COMPRESSED.exec(path)?.[1].toLowerCase();
  if (ending === undefined) return undefined;
  if (ending === 'gz') return gzipSync;
  const program = PROGRAMS[ending];
  if (programs().spawnSync(program, ['--help']).error)
    throw new UsageError(`Writing ${path} needs the ${program} program. Install that, or end the name in .gz.`);
  return (bytes) => throughProgram(program, bytes);
}
