import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { InputFile, Place } from './files.js';

/** Files put aside to be read later, and more than once. What came through a pipe waits in a temporary folder. */
export class Spool {
  readonly places: Place[] = [];
  #folder: string | undefined;

  async add({ name, path, reader }: InputFile): Promise<void> {
    if (path !== undefined && statSync(path).isFile()) return void this.places.push({ name, path });
    await this.#copy(reader.stream());
  }

  /** The same paths, with a copy in place of each pipe. */
  async keep(paths: string[]): Promise<string[]> {
    const kept: string[] = [];
    for (const path of paths) {
      const isPipe = path === '-' || statSync(path, { throwIfNoEntry: false })?.isFIFO();
      kept.push(isPipe ? await this.#copy(path === '-' ? process.stdin : createReadStream(path)) : path);
    }
    return kept;
  }

  async #copy(bytes: AsyncIterable<Buffer>): Promise<string> {
    this.#folder ??= mkdtempSync(join(tmpdir(), 'paramine-'));
    const copy = join(this.#folder, `piped-input-${this.places.length + 1}`);
    this.places.push({ name: copy, path: copy });
    await pipeline(bytes, createWriteStream(copy));
    return copy;
  }

  close(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  }
}
