import { join } from 'node:path';
import { type Database, open, type RootDatabase } from 'lmdb';
import { Containment, CONTAINMENT_HORIZON, type Wording } from '../../clean/containment.js';
import { InputError, messageOf } from '../../records/errors.js';
import type { ExportFolder } from './folder.js';
import type { Split } from './manifest.js';

const VERSION = 1;

/**
 * What a folder's shards hold, as hashes, since the shards themselves may be deleted. It is written before each commit.
 * If that then fails, the wordings past the manifest's count are passed over, and a split that was noted does no harm.
 */
export class Written {
  /** The latest pairs of the shards. */
  readonly pairs = new Containment();
  /** The split of each document, sentence and run of words, by its fingerprint. Only where some are held out. */
  readonly splits: Database<Split, number>;
  /** By each pair's number in the corpus. */
  private readonly wordings: Database<Wording, number>;
  private readonly root: RootDatabase<number, string>;

  constructor({ workPath, manifest }: ExportFolder) {
    const path = join(workPath, 'written.mdb');
    try {
      this.root = open({ path, overlappingSync: false });
    } catch (error) {
      throw new InputError(`Cannot open ${path}: ${messageOf(error)}. Restore it, or export to a new folder.`);
    }
    this.splits = this.root.openDB({ name: 'splits', encoding: 'string' });
    this.wordings = this.root.openDB({ name: 'wordings' });
    if (this.root.get('version')! > VERSION)
      throw new InputError(`Cannot go on from ${path}: a newer Paramine wrote it.`);
    for (const { value } of this.wordings.getRange({ end: manifest.pairs })) this.pairs.add(value);
  }

  /** False if it has yet to be told what the folder held before it was made. */
  get isWhole(): boolean {
    return this.root.get('version') !== undefined;
  }

  markWhole(): void {
    this.root.putSync('version', VERSION);
  }

  /** All of the changes that `work` makes, or none. */
  change<T>(work: () => T): T {
    return this.root.transactionSync(work);
  }

  /** The pairs that the corpus gains, after the `count` that it has. */
  remember(count: number, wordings: Wording[]): void {
    wordings.forEach((wording, at) => this.wordings.putSync(count + at, wording));
    const forgotten = [...this.wordings.getKeys({ end: count - CONTAINMENT_HORIZON })];
    for (const number of forgotten) this.wordings.removeSync(number);
  }

  close(): Promise<void> {
    return this.root.close();
  }
}
