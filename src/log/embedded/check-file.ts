import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { endianness } from 'node:os';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../records/errors.js';
import { workerScript } from '../../records/package.js';

/** Where the fields of LMDB's two meta pages lie, on a little-endian machine of 64 bits (mdb.c, `MDB_meta`). */
const at = { magic: 24, pageSize: 48, lastPage: 144, end: 160 };
const magic = 0xbeefc0de;

function faultOf(path: string): string | undefined {
  const fd = openSync(path, 'r');
  const metaAt = (position: number): Buffer => {
    const bytes = Buffer.alloc(at.end);
    readSync(fd, bytes, 0, at.end, position);
    return bytes;
  };
  try {
    const [{ size }, first] = [fstatSync(fd), metaAt(0)];
    if (size < at.end) return `it is cut short at ${size} bytes`;
    if (first.readUInt32LE(at.magic) !== magic) return 'it does not begin as a log does';
    const pageSize = first.readUInt32LE(at.pageSize);
    const lastPages = [first, metaAt(pageSize)].map((meta) => Number(meta.readBigUInt64LE(at.lastPage)));
    const expected = (Math.max(1, ...lastPages) + 1) * pageSize;
    // LMDB does not write last pages that it freed at once, so a short file may be whole. Only reading it can tell.
    const isWhole = size >= expected || (size % pageSize === 0 && size > 2 * pageSize && survivesReading(path));
    return isWhole ? undefined : `it is cut short, at ${size} of ${expected} bytes`;
  } finally {
    closeSync(fd);
  }
}

function survivesReading(path: string): boolean {
  const script = fileURLToPath(workerScript('read-all'));
  return spawnSync(process.execPath, [script, path], { stdio: 'ignore' }).status === 0;
}

/** LMDB maps its file, so a page past the end would kill the process with SIGBUS and no message. */
export function checkFile(path: string): void {
  const fault = existsSync(path) && process.arch.endsWith('64') && endianness() === 'LE' && faultOf(path);
  if (!fault) return;
  throw new InputError(
    `${path} is damaged: ${fault}. Copy the state folder again while nothing writes to it, or restore a backup. ` +
      'To start afresh, delete the folder.',
  );
}
