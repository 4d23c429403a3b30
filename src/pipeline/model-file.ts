import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { verifyBytes } from '../model/container.js';
import { Model } from '../model/model.js';
import { InputError, messageOf } from '../records/errors.js';

async function readShared(path: string): Promise<SharedArrayBuffer> {
  const file = await open(path);
  try {
    const view = new Uint8Array(new SharedArrayBuffer((await file.stat()).size));
    for (let filled = 0, got = 1; got > 0 && filled < view.length; filled += got) {
      got = (await file.read(view, filled, Math.min(view.length - filled, 1 << 30))).bytesRead;
    }
    return view.buffer;
  } finally {
    await file.close();
  }
}

/** Reads a model into memory that worker threads can share, and checks its version and checksum. */
export async function loadModel(path: string): Promise<Model> {
  const bytes = await readShared(path).catch((error: unknown) => {
    throw new InputError(`Cannot read the model ${path} (${messageOf(error)}). Make one with "paramine train".`);
  });
  verifyBytes(bytes, path);
  return Model.open(bytes);
}

/** The file appears whole or not at all. */
export async function saveModel(path: string, model: Model): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(partial, new Uint8Array(model.bytes), { flush: true });
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    throw new InputError(`Cannot write the model ${path} (${messageOf(error)}).`);
  }
}
