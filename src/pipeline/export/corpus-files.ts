import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../records/errors.js';
import type { LanguagePair } from '../../records/pairs.js';
import { readManifest } from '../../sinks/export/manifest.js';

/** An export folder stands for its training shards, of one language pair if that is given, so that held-out pairs stay out. */
export async function corpusFiles(paths: string[], wanted?: LanguagePair): Promise<string[]> {
  const langs = wanted ? [wanted.source, wanted.target] : [];
  const files = paths.map(async (path) => {
    const place = join(path, 'manifest.json');
    const manifest = existsSync(place) ? await readManifest(place).catch(() => undefined) : undefined;
    const shards = manifest?.shards.filter(
      ({ split, languages }) => split === 'train' && langs.every((lang) => Object.values(languages).includes(lang)),
    );
    if (wanted && shards?.length === 0)
      throw new InputError(`${path} has no training shard of ${langs.join(' and ')}.`);
    return shards?.flatMap(({ files }) => files.map((file) => join(path, file.path))) ?? [path];
  });
  return (await Promise.all(files)).flat();
}
