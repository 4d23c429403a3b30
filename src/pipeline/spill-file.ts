import { closeSync, mkdtempSync, openSync, readSync, rmSync, writevSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { Spill, type SpillFile } from '../pair/spill.js';
import { DiskError, messageOf } from '../records/errors.js';

/** More would save next to no time, since the system caches the files. */
const MOST_BYTES_IN_MEMORY = 64 << 20;

const unreferenced = new FinalizationRegistry(closeSync);

function onDisk<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const remedy = 'Set TMPDIR to a folder with room.';
    throw new DiskError(`Cannot keep a temporary file in ${tmpdir()}: ${messageOf(error)}. ${remedy}`, {
      cause: error,
    });
  }
}

/** A file with no name, so that even a kill leaves nothing behind. */
export class TemporaryFile implements SpillFile {
  size = 0;
  private readonly fd = onDisk(() => {
    const folder = mkdtempSync(join(tmpdir(), 'paramine-'));
    try {
      return openSync(join(folder, 'spill'), 'w+');
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });

  constructor() {
    unreferenced.register(this, this.fd);
  }

  append(parts: Uint8Array[]): void {
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    onDisk(() => {
      if (writevSync(this.fd, parts, this.size) < length) throw new Error('the disk is full');
    });
    this.size += length;
  }

  read(at: number, length: number, into: Uint8Array = new Uint8Array(length)): Uint8Array {
    onDisk(() => readSync(this.fd, into, 0, length, at));
    return into;
  }
}

let isReadOnly = false;

/** A container may have no folder to write to. */
function openIfWritable(): TemporaryFile | undefined {
  try {
    return isReadOnly ? undefined : new TemporaryFile();
  } catch (error) {
    if (!/^E(ROFS|ACCES|NOENT)$/.test(((error as Error).cause as NodeJS.ErrnoException).code ?? '')) throw error;
    process.emitWarning(`${messageOf(error)} Until then the window stays in memory.`);
    return void (isReadOnly = true);
  }
}

/** One budget for all of a thread's windows. */
export const spill = new Spill(
  Math.min(MOST_BYTES_IN_MEMORY, getHeapStatistics().heap_size_limit / 16),
  openIfWritable,
);
