import { writeFileSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { isAlive, type Owner, thisProcess } from '../../log/embedded/owner.js';

async function ownerOf(path: string): Promise<Owner | undefined> {
  try {
    return JSON.parse(await readFile(path, 'utf8')) as Owner;
  } catch {
    return undefined; // Released meanwhile, or torn by a kill.
  }
}

/** Keeps a second export on this machine out of the folder. The lock of a killed one is taken over. */
export async function takeLock(path: string): Promise<() => Promise<void>> {
  const release = (): Promise<void> => rm(path, { force: true });
  for (;;) {
    try {
      // Synchronous, so that a rival has next to no time to find the file made but still empty.
      writeFileSync(path, JSON.stringify(thisProcess()), { flag: 'wx' });
      return release;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    const owner = await ownerOf(path);
    if (owner && isAlive(owner)) {
      const folder = dirname(dirname(path));
      throw new Error(`Process ${owner.pid} is already exporting to ${folder}. Stop it, or choose another folder.`);
    }
    await release();
  }
}
