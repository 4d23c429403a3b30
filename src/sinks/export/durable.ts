import { open, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

/** Makes a file's bytes, or a folder's names, survive a power cut. Windows cannot sync a folder, and need not. */
export async function syncPath(path: string, kind: 'file' | 'folder'): Promise<void> {
  if (kind === 'folder' && process.platform === 'win32') return;
  const handle = await open(path, kind === 'file' ? 'r+' : 'r');
  await handle.sync().finally(() => handle.close());
}

/** A reader, or a restart, finds either the old content or the new. Anything but a text is written as JSON. */
export async function writeAtomically(path: string, value: unknown): Promise<void> {
  await writeFile(`${path}.new`, typeof value === 'string' ? value : `${JSON.stringify(value, null, 2)}\n`);
  await syncPath(`${path}.new`, 'file');
  await rename(`${path}.new`, path);
  await syncPath(dirname(path), 'folder');
}
