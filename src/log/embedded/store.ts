import { existsSync, mkdirSync, statfsSync } from 'node:fs';
import { join } from 'node:path';
import { open, type Database, type RootDatabase } from 'lmdb';
import { InputError, messageOf } from '../../records/errors.js';
import { withFolderLock } from './folder-lock.js';

const formatVersion = 1;

/** Pages read through LMDB's map count as this process's memory until they are unmapped, so we remap this often. */
const remapAfterBytes = 16 << 20;

export type RecordKey = [topic: string, partition: number, offset: number];

export interface Tables {
  root: RootDatabase;
  records: Database<Buffer, RecordKey>;
  state: Database<Buffer, string>;
  /** Topics, partition ends, checkpoints and owners, as JSON under `[kind, ...names]`. */
  meta: Database<unknown, (string | number)[]>;
}

/** The LMDB file of a state folder. Every use is synchronous, so it can be closed and opened between any two. */
export class Store {
  private tables: Tables | undefined;
  private touchedBytes = 0;

  constructor(readonly folder: string) {
    const found = this.read(({ meta }) => meta.get(['version']));
    if (found === undefined) this.write(({ meta }) => meta.putSync(['version'], formatVersion));
    else if (found !== formatVersion) {
      this.close();
      throw new InputError(
        `The state folder ${folder} has format ${String(found)} and this Paramine reads format ${formatVersion}. ` +
          'Upgrade Paramine, or name another folder.',
      );
    }
  }

  /** Sees all that any process has committed so far. */
  read<T>(use: (tables: Tables) => T): T {
    const tables = this.open();
    tables.root.resetReadTxn();
    return use(tables);
  }

  /** One transaction, on disk when this returns. */
  write<T>(change: (tables: Tables) => T): T {
    const tables = this.open();
    let result!: T;
    try {
      withFolderLock(this.folder, () => tables.root.transactionSync(() => void (result = change(tables))));
    } catch (error) {
      throw typeof (error as { code?: unknown }).code === 'number' ? this.explain(error) : error;
    }
    return result;
  }

  touched(bytes: number): void {
    this.touchedBytes += bytes;
  }

  readonly close = (): void => {
    const { tables } = this;
    if (tables) withFolderLock(this.folder, () => void tables.root.close());
    process.off('exit', this.close);
    this.tables = undefined;
    this.touchedBytes = 0;
  };

  private open(): Tables {
    if (this.touchedBytes > remapAfterBytes) this.close();
    if (this.tables) return this.tables;
    try {
      mkdirSync(this.folder, { recursive: true });
      // LMDB maps a new lock file before any of it is on disk, which on a full disk is a bus error.
      const { bavail, bsize, blocks } = statfsSync(this.folder);
      const isNew = !existsSync(join(this.folder, 'log.mdb-lock'));
      if (isNew && blocks > 0 && bavail * bsize < 1 << 17) throw new Error('No space left on device');
      this.tables = withFolderLock(this.folder, () => openTables(this.folder));
      process.on('exit', this.close);
      return this.tables;
    } catch (error) {
      throw this.explain(error);
    }
  }

  private explain(error: unknown): Error {
    // LMDB reports a write that was cut short as an I/O error.
    const cause = messageOf(error).split(':')[0];
    const message = /no space|quota|too large|input\/output/i.test(cause)
      ? `The disk that holds the state folder ${this.folder} is full, or failing (${cause}). ` +
        'Nothing committed is lost: free some space and start again.'
      : `Cannot use the state folder ${this.folder}: ${messageOf(error)}. Name a folder that you may write to.`;
    return new Error(message, { cause: error });
  }
}

function openTables(folder: string): Tables {
  // With overlapping sync a commit is visible before it is durable, and `tail` could show a pair that is then lost.
  const root = open({ path: join(folder, 'log.mdb'), overlappingSync: false, maxReaders: 512 });
  // A killed reader's snapshot would stop pages from being reused.
  root.readerCheck();
  return {
    root,
    records: root.openDB({ name: 'records', encoding: 'binary' }),
    state: root.openDB({ name: 'state', encoding: 'binary' }),
    meta: root.openDB({ name: 'meta', encoding: 'json' }),
  };
}
