import { readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';

/** A restarted container reuses its process id, so a lock with our own id is ours only if it is listed here. */
const heldHere = new Set<string>();

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Keeps a second export on this machine out of the folder. The lock of a killed one is taken over. */
export async function takeLock(lockPath: string): Promise<() => Promise<void>> {
  const path = resolve(lockPath);
  for (;;) {
    try {
      await writeFile(path, String(process.pid), { flag: 'wx' });
      break;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    const owner = Number(await readFile(path, 'utf8').catch(() => ''));
    if (heldHere.has(path) || isRunning(owner)) {
      const remedy = `Stop it or choose another folder; if that process is no export, delete ${path}.`;
      throw new Error(`Process ${owner} is already exporting to ${dirname(dirname(path))}. ${remedy}`);
    }
    await rm(path, { force: true });
  }
  heldHere.add(path);
  return async () => {
    await rm(path, { force: true });
    heldHere.delete(path);
  };
}
