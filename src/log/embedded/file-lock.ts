import { closeSync, constants, openSync } from 'node:fs';
import { createRequire } from 'node:module';

interface Native {
  tryLock(fd: number, options: { shared?: boolean }): boolean;
  unlock(fd: number): void;
  waitForLockSync(fd: number, options: { shared?: boolean }): void;
}

/** It is prebuilt for glibc, macOS and Windows. Elsewhere process ids must do, which cannot see into other containers. */
const native = ((): Native | undefined => {
  try {
    return createRequire(import.meta.url)('fs-native-extensions') as Native;
  } catch {
    return undefined;
  }
})();

export interface LockOptions {
  shared?: boolean;
  wait?: boolean;
  /** Do not create the file. */
  existing?: boolean;
}

/** `held` by another; `unknown` where this system, or this file, cannot be locked. */
export type Locked = { fd: number; release(): void } | 'held' | 'unknown';

/** A lock of the operating system's. It holds across containers, needs no room on the disk, and ends with its process. */
export function lockFile(path: string, { shared, wait, existing }: LockOptions = {}): Locked {
  if (!native) return 'unknown';
  let fd: number | undefined;
  const release = (): void => {
    if (fd !== undefined) closeSync(fd);
    fd = undefined;
  };
  try {
    fd = openSync(path, constants.O_RDWR | (existing ? 0 : constants.O_CREAT));
    if (wait) native.waitForLockSync(fd, { shared });
    if (wait || native.tryLock(fd, { shared })) return { fd, release };
    release();
    return 'held';
  } catch (error) {
    release();
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EINTR') return lockFile(path, { shared, wait, existing });
    // Windows has its own word for a lock that is held.
    return code === 'EBUSY' ? 'held' : 'unknown';
  }
}

export function release(lock: Locked | undefined): void {
  if (typeof lock === 'object') lock.release();
}

/** Also ends the lock for the processes that have inherited its `fd`. */
export function releaseInherited(lock: Locked): void {
  if (typeof lock === 'object') native!.unlock(lock.fd);
  release(lock);
}

/** Runs `work` under the lock at `path`, or without if there can be none. */
export function withFileLock<T>(path: string, work: (isLocked: boolean) => T): T {
  const lock = lockFile(path, { wait: true });
  try {
    return work(typeof lock === 'object');
  } finally {
    release(lock);
  }
}
