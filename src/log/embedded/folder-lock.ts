import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isAlive, thisProcess, type Owner } from './owner.js';

/** A holder in another container looks dead from here, so even a dead one's lock is honoured for this long. */
const graceMs = 2000;

const owner = JSON.stringify(thisProcess());
const nap = new Int32Array(new SharedArrayBuffer(4));

/**
 * Keeps opening, closing and writing apart between processes, which LMDB's own locks do not:
 *
 *     A opens: reads the last transaction's id, 7     B commits 8     A stores 7 as the last     commit 8 is lost
 *     A closes as the only user     B waits to open     A destroys the mutexes     B finds them destroyed
 */
export function withFolderLock<T>(folder: string, work: () => T): T {
  const path = join(folder, 'log.turn');
  while (!tryToTake(path)) {
    if (isAbandoned(path)) rmSync(path, { force: true });
    else Atomics.wait(nap, 0, 0, 1);
  }
  try {
    return work();
  } finally {
    rmSync(path, { force: true });
  }
}

function tryToTake(path: string): boolean {
  try {
    writeFileSync(path, owner, { flag: 'wx' });
    return true;
  } catch (error) {
    // On a full disk we go on without it: reading still works, and a write fails by itself.
    return (error as NodeJS.ErrnoException).code !== 'EEXIST';
  }
}

function isAbandoned(path: string): boolean {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found || Math.abs(Date.now() - found.mtimeMs) < graceMs) return false;
  try {
    return !isAlive(JSON.parse(readFileSync(path, 'utf8')) as Owner);
  } catch (error) {
    // Left empty by a kill, unless it has just been released.
    return error instanceof SyntaxError;
  }
}
