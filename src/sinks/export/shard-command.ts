import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Locked, lockFile, releaseInherited } from '../../log/embedded/file-lock.js';
import { pause } from '../../log/pause.js';
import { messageOf } from '../../records/errors.js';
import { writeAtomically } from './durable.js';
import type { ExportFolder } from './folder.js';
import type { Shard } from './manifest.js';

const PLACEHOLDER = /\{(shard|split|langs|manifest)\}/g;
const RETRY_MS = 200;

/**
 * Runs the user's command on each shard, one at a time and in order, while the export goes on. Success is recorded
 * afterwards, so a kill can repeat the command for one shard but never skip it.
 */
export class ShardCommand {
  private running = Promise.resolve();
  private failure?: Error;

  private constructor(
    private readonly folder: ExportFolder,
    private readonly command: string[],
    private readonly warn: (message: string) => void,
    private shardsDone: number,
  ) {}

  /** The first command given to a folder begins with the next shard, not with the folder's history. */
  static async open(folder: ExportFolder, command: string[], warn: (message: string) => void): Promise<ShardCommand> {
    const recorded = await readFile(recordPath(folder), 'utf8').catch(() => undefined);
    const shardsDone = recorded === undefined ? folder.manifest.shards.length : Number(recorded);
    await writeAtomically(recordPath(folder), shardsDone);
    return new ShardCommand(folder, command, warn, shardsDone);
  }

  /** Starts on the shards that are waiting, the one that last failed included. */
  catchUp(stop?: AbortSignal): void {
    this.running = this.running.then(async () => {
      try {
        while (this.shardsDone < this.folder.manifest.shards.length && !stop?.aborted) {
          const lock = await this.takeTurn(stop);
          if (lock === 'held') return;
          await this.run(this.folder.manifest.shards[this.shardsDone], lock).finally(() => releaseInherited(lock));
          await writeAtomically(recordPath(this.folder), ++this.shardsDone);
          this.failure = undefined;
        }
      } catch (error) {
        const { path } = this.folder.manifest.shards[this.shardsDone] ?? this.folder;
        const outlook = 'It is tried again at the next shard or start.';
        this.warn(`The command ${this.command[0]} failed on ${path}: ${messageOf(error)}. ${outlook}`);
        this.failure = new Error(`The shards are complete, but the command has not succeeded on ${path}.`);
      }
    });
  }

  /** Waits for the command; gives the failure that still stands, if any. */
  async finish(): Promise<Error | undefined> {
    await this.running;
    return this.failure;
  }

  /** The command inherits this lock, so one that has outlived a killed export ends before the next begins. */
  private async takeTurn(stop?: AbortSignal): Promise<Locked> {
    for (let tries = 0; ; tries++) {
      const lock = lockFile(join(this.folder.workPath, 'command.lock'));
      if (lock !== 'held' || stop?.aborted) return lock;
      if (tries === 0) this.warn('The command of an earlier export is still running. Waiting for it to end.');
      await pause(RETRY_MS, stop);
    }
  }

  private async run({ path, split, languages }: Shard, lock: Locked): Promise<void> {
    const values: Record<string, string> = {
      shard: join(this.folder.path, path),
      split,
      langs: `${languages.source}-${languages.target}`,
      manifest: this.folder.manifestPath,
    };
    const [program, ...given] = this.command;
    const words = given.some((word) => word.search(PLACEHOLDER) >= 0) ? given : [...given, '{shard}'];
    const filled = words.map((word) => word.replace(PLACEHOLDER, (_, name: string) => values[name]));
    const inherited = typeof lock === 'object' ? [lock.fd] : [];
    const [code, signal] = await once(spawn(program, filled, { stdio: ['ignore', 2, 2, ...inherited] }), 'exit');
    if (code !== 0) throw new Error(signal ? `it was ended by ${signal}` : `it exited with ${code}`);
  }
}

function recordPath(folder: ExportFolder): string {
  return join(folder.workPath, 'shards-done');
}
