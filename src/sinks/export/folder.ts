import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { UsageError } from '../../records/errors.js';
import { checkLayout } from '../formats.js';
import { syncPath, writeAtomically } from './durable.js';
import { writeLoading } from './loading.js';
import { takeLock } from './lock.js';
import { type ExportSettings, type Manifest, readManifest, resume } from './manifest.js';

/**
 * An export folder, changed only by whole commits:
 *
 *     write shards in .paramine/staging      a kill here loses only the staged files; the pairs are read again
 *     write .paramine/next                   the commit: the new manifest, with its offsets
 *     move the shards, then the manifest     a kill here is finished by the next start
 *
 * So a shard that has appeared never changes or goes away, and the manifest never lists one that is not there.
 */
export class ExportFolder {
  manifest!: Manifest;
  readonly manifestPath: string;
  readonly workPath: string;
  readonly stagingPath: string;
  private readonly nextPath: string;
  private unlock?: () => Promise<void>;

  private constructor(readonly path: string) {
    this.manifestPath = join(path, 'manifest.json');
    this.workPath = join(path, '.paramine');
    this.stagingPath = join(this.workPath, 'staging');
    this.nextPath = join(this.workPath, 'next');
  }

  static async open(path: string, settings: Partial<ExportSettings>): Promise<ExportFolder> {
    const folder = new ExportFolder(resolve(path));
    await mkdir(folder.stagingPath, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
      const cause = /^(ENOTDIR|EEXIST)$/.test(error.code ?? '') ? 'it is a file, or inside one' : error.message;
      throw new UsageError(`Cannot export to ${path}: ${cause}. Name a folder that you may write to.`);
    });
    folder.unlock = await takeLock(join(folder.workPath, 'lock'));
    try {
      await folder.finishCommit();
      const found = await readManifest(folder.manifestPath);
      folder.manifest = resume(found, settings, path);
      await checkLayout(folder.manifest.settings.format, folder.manifest.settings);
      await (found ? writeLoading(folder.path, found) : folder.commit(folder.manifest));
    } catch (error) {
      await folder.close();
      throw error;
    }
    return folder;
  }

  /** Publishes everything that is staged, with the manifest that lists it. */
  async commit(manifest: Manifest): Promise<void> {
    for (const name of await readdir(this.stagingPath)) {
      if (!existsSync(join(this.path, name))) continue;
      throw new UsageError(`${join(this.path, name)} is not in the manifest. Move it away, or export to a new folder.`);
    }
    await syncPath(this.stagingPath, 'folder');
    await writeAtomically(this.nextPath, manifest);
    await this.finishCommit();
    this.manifest = manifest;
    await writeLoading(this.path, manifest);
  }

  async close(): Promise<void> {
    await this.unlock?.();
  }

  private async finishCommit(): Promise<void> {
    const committed = existsSync(this.nextPath);
    for (const name of await readdir(this.stagingPath)) {
      const staged = join(this.stagingPath, name);
      await (committed ? rename(staged, join(this.path, name)) : rm(staged, { recursive: true }));
    }
    if (!committed) return;
    await syncPath(this.path, 'folder');
    await rename(this.nextPath, this.manifestPath);
    await syncPath(this.path, 'folder');
  }
}
