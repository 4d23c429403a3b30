import { constants, fstatSync, type Stats, statSync } from 'node:fs';
import { access } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { messageOf, UsageError } from '../../records/errors.js';
import { compressorOf } from '../../sinks/compress.js';
import { placeOf } from '../../sinks/whole-file.js';
import { filesUnder } from '../../sources/bytes/files.js';

type Paths = readonly (string | undefined)[];

function statOf(path: string, descriptor: number): Stats | undefined {
  try {
    return path === '-' ? fstatSync(descriptor) : statSync(path);
  } catch {
    return undefined;
  }
}

const identityOf = (found?: Stats): string | undefined => (found?.isFile() ? `${found.dev}:${found.ino}` : undefined);

async function checkWritable(path: string): Promise<void> {
  compressorOf(path);
  if (statOf(path, 1)?.isDirectory() || /[\\/]$/.test(path))
    throw new UsageError(`${path} is a folder. Name the file to write.`);
  let folder = await placeOf(path);
  if (folder === undefined) return;
  do folder = dirname(folder);
  while (!statOf(folder, 1));
  await access(`${folder}/.`, constants.W_OK).catch((error: unknown) => {
    throw new Error(`Cannot write ${path}: ${messageOf(error)}. Check the path and its permissions.`);
  });
}

/**
 * Refuses, before any work, an output that cannot be written, that is given twice, or that is an input by any spelling or
 * link: named itself, inside a folder that is read, or behind `-`, which is standard input or output.
 */
export async function checkOutputs({ inputs, outputs }: { inputs: Paths; outputs: Paths }): Promise<void> {
  const places = new Set<string>();
  const existing = new Map<string | undefined, string>();
  for (const path of outputs.filter((path) => path !== undefined)) {
    if (path !== '-') await checkWritable(path);
    const identity = identityOf(statOf(path, 1));
    const place = identity ?? (path === '-' ? path : await placeOf(resolve(path)));
    const name = path === '-' ? 'Standard output' : path;
    if (place !== undefined && places.has(place))
      throw new UsageError(`${name} is given for two outputs. Give each its own file.`);
    if (place !== undefined) places.add(place);
    if (identity !== undefined) existing.set(identity, name);
  }
  if (existing.size === 0) return;
  for (const input of inputs.filter((path) => path !== undefined)) {
    const isFolder = statOf(input, 0)?.isDirectory();
    for await (const path of isFolder ? filesUnder(input, () => {}) : [input]) {
      const found = statOf(path, 0);
      const clash = existing.get(identityOf(found));
      // The shell has just made the empty file of `mine folder > folder/pairs`, and nothing in it can be lost.
      if (!clash || (isFolder && found?.size === 0)) continue;
      const where = isFolder ? `, since it lies in ${input}` : path !== clash && path !== '-' ? `, as ${path}` : '';
      throw new UsageError(`${clash} is an input too${where}. Write to another file.`);
    }
  }
}
