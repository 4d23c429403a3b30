import { readFile } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { InputError, messageOf, UsageError } from '../../records/errors.js';
import type { DocumentKind } from '../../records/document.js';
import type { LanguagePair, MinedPair } from '../../records/pairs.js';
import type { Tally } from '../../records/tally.js';
import { COLUMN_SET } from '../columns.js';
import type { Layout } from '../encoder.js';
import type { Format } from '../formats.js';
import type { Contents } from './contents.js';

const MANIFEST_VERSION = 1;

/** What is fixed for the life of a folder, since its shards would otherwise not add up to one corpus. */
export interface ExportSettings extends Omit<Layout, 'columnSet'> {
  format: Format;
  gzip: boolean;
  minScore: number;
  /** An empty list admits all. */
  kinds: MinedPair['kind'][];
  origins: DocumentKind[];
  /** The share of stories whose pairs go to the `heldout` split. */
  heldOutShare: number;
}

export function failedFilter(pair: MinedPair, { minScore, kinds, origins }: ExportSettings): string | undefined {
  if (pair.score < minScore) return 'score';
  if (kinds.length > 0 && !kinds.includes(pair.kind)) return 'kind';
  if (origins.length > 0 && !origins.includes(pair.origin)) return 'origin';
  return undefined;
}

export type Split = 'train' | 'heldout';

export interface ShardFile {
  /** Relative to the export folder. */
  path: string;
  bytes: number;
  sha256: string;
}

export interface Shard {
  /** Its file, or for a format of several files its folder. */
  path: string;
  /** Counts from 1 within its language pair and split. */
  number: number;
  languages: LanguagePair;
  split: Split;
  pairs: number;
  kinds: Tally;
  /** How many of its pairs each model mined. */
  models: Tally;
  score: { min: number; max: number };
  /** The stretch of `parallel` that it was cut from; `to` is exclusive. */
  offsets: { from: Offsets; to: Offsets };
  createdAt: string;
  files: ShardFile[];
}

export interface Manifest {
  version: number;
  settings: ExportSettings;
  /** What ties the offsets to their log: the id of its `parallel`, and the last pair that was read from it. */
  log?: { id?: string; last?: { partition: number; offset: number; pair: string } };
  /** Every pair before these offsets is in a shard or counted in `dropped`. */
  offsets: Offsets;
  pairs: number;
  dropped: Tally;
  shards: Shard[];
  /** Which fields its shards have; 1 if missing. Loaders need the same in all of them. */
  columnSet?: number;
  /** For the dataset card: what each language pair holds, and each setting of selection that any shard was cut under. */
  contents?: Record<string, Contents>;
  selections?: string[];
}

const defaultSettings: ExportSettings = {
  format: 'jsonl',
  gzip: false,
  minScore: 0,
  kinds: [],
  origins: [],
  heldOutShare: 0,
};

export async function readManifest(path: string): Promise<Manifest | undefined> {
  let manifest: Manifest;
  try {
    manifest = JSON.parse(await readFile(path, 'utf8')) as Manifest;
    if (!Number.isInteger(manifest?.version)) throw new Error('it has no version');
    if (manifest.version > MANIFEST_VERSION) throw new Error('a newer Paramine wrote it');
    if (!Array.isArray(manifest.shards) || !manifest.offsets || !manifest.settings) throw new Error('it is incomplete');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new InputError(`Cannot go on from ${path}: ${messageOf(error)}. Restore it, or export to a new folder.`);
  }
  return manifest;
}

/** The manifest to go on from. Settings that are not given stay as the folder has them; changed ones are refused. */
export function resume(manifest: Manifest | undefined, wanted: Partial<ExportSettings>, folder: string): Manifest {
  const given = Object.entries(wanted).filter(([, value]) => value !== undefined);
  if (!manifest) {
    const settings = { ...defaultSettings, ...Object.fromEntries(given) };
    return {
      version: MANIFEST_VERSION,
      settings,
      columnSet: COLUMN_SET,
      offsets: {},
      pairs: 0,
      dropped: {},
      shards: [],
    };
  }
  for (const [name, value] of given) {
    const fixed = manifest.settings[name as keyof ExportSettings];
    if (isDeepStrictEqual(value, fixed)) continue;
    throw new UsageError(
      `${folder} was begun with ${name} ${JSON.stringify(fixed) ?? 'unset'}, not ${JSON.stringify(value)}. ` +
        'Leave that flag out, or export to a new folder.',
    );
  }
  return manifest;
}

/** For each partition, the offset to read next. */
export type Offsets = Record<string, number>;
