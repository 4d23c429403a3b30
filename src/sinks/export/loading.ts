import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Format } from '../formats.js';
import { writeAtomically } from './durable.js';
import type { Manifest, Shard } from './manifest.js';

const SPLITS = { train: 'train', heldout: 'validation' };

const typed = (dtype: string, ...names: string[]): object[] => names.map((name) => ({ name, dtype }));
const sideOf = (isFull: boolean): object[] => [
  ...typed('string', 'doc', 'lang', 'text'),
  ...typed('int64', 'start', 'end'),
  ...typed('string', 'field', 'url', 'publishedAt', ...(isFull ? ['license', 'meta'] : [])),
];

/** For each format that `datasets` reads: the types, where the files do not hold them, and its reader's options. */
const readersOf = (isFull: boolean): Partial<Record<Format, { features?: object[]; options?: object }>> => ({
  parquet: {},
  chat: {},
  jsonl: {
    features: [
      ...typed('string', 'id', 'kind', 'method'),
      ...typed('float64', 'score'),
      ...typed('string', 'model', 'alignment', 'origin'),
      { name: 'flags', sequence: 'string' },
      { name: 'source', struct: sideOf(isFull) },
      { name: 'target', struct: sideOf(isFull) },
      ...(isFull ? typed('string', 'original', 'sentences') : []),
    ],
  },
  tsv: {
    features: typed('string', 'source_text', 'target_text'),
    // Nothing is quoted, and the text "NA" is not a gap.
    options: { sep: '\t', names: ['source_text', 'target_text'], quoting: 3, na_filter: false },
  },
});

/**
 * Tells Hugging Face `datasets` which splits the folder has and what their types are, so that `load_dataset(folder)`
 * needs no more. The types also fit the shards of release 0.1, which leave fields out.
 */
export function loadingOf(folder: string, { settings, shards, columnSet = 1 }: Manifest): object | undefined {
  const reader = readersOf(columnSet > 1)[settings.format];
  // A pattern that matches nothing is an error there, and shards may be deleted.
  const present = shards.filter((shard) => existsSync(join(folder, shard.path)));
  if (!reader || present.length === 0) return undefined;
  const nameOf = ({ languages }: Shard): string => `${languages.source}-${languages.target}`;
  const names = [...new Set(present.map(nameOf))];
  const filesOf = (name: string): object[] =>
    Object.entries(SPLITS).flatMap(([ours, split]) => {
      const shard = present.find((some) => nameOf(some) === name && some.split === ours);
      return shard ? { split, path: shard.path.replace(/-\d+\./, '-*.') } : [];
    });
  return {
    configs: names.map((name) => ({ config_name: name, data_files: filesOf(name), ...reader.options })),
    dataset_info: reader.features && names.map((name) => ({ config_name: name, features: reader.features })),
  };
}

/** `datasets` takes this file over README.md, which may be the user's own. JSON is YAML. */
export function writeLoading(folder: string, manifest: Manifest): Promise<void> {
  const [path, loading] = [join(folder, '.huggingface.yaml'), loadingOf(folder, manifest)];
  return loading ? writeAtomically(path, loading) : rm(path, { force: true });
}
