import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import type { MinedPair } from '../../records/pairs.js';
import type { Tally } from '../../records/tally.js';
import { endingOf } from '../formats.js';
import { openSink } from '../open.js';
import { syncPath } from './durable.js';
import type { ExportFolder } from './folder.js';
import type { Offsets, Shard, ShardFile, Split } from './manifest.js';
import { uniformJsonl } from './uniform-jsonl.js';

const PAIRS_A_WRITE = 1000;

/** A language comes from a record and ends up in a file name, so it must not be able to name another folder. */
export function languagesOf({ source, target }: MinedPair): Shard['languages'] {
  const [first, second] = [source, target].map(({ lang }) => lang.replace(/[^a-z\d]/gi, '_').slice(0, 16));
  return { source: first, target: second };
}

function tallyOf(names: string[]): Tally {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Object.fromEntries(counts);
}

async function sealFile(path: string, stagingPath: string): Promise<ShardFile> {
  await syncPath(path, 'file');
  const hash = createHash('sha256');
  let bytes = 0;
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    hash.update(chunk);
    bytes += chunk.length;
  }
  return { path: relative(stagingPath, path).replaceAll(sep, posix.sep), bytes, sha256: hash.digest('hex') };
}

/** Writes pairs of one language pair and split to the staging folder, and describes them for the manifest. */
export async function stageShard(folder: ExportFolder, pairs: MinedPair[], split: Split, to: Offsets): Promise<Shard> {
  const { settings, shards, offsets: from, columnSet = 1 } = folder.manifest;
  const { format, gzip, bothDirections, prompt, context } = settings;
  const languages = languagesOf(pairs[0]);
  const series = `${languages.source}-${languages.target}-${split}-`;
  const number = (shards.findLast((shard) => shard.path.startsWith(series))?.number ?? 0) + 1;
  const name = series + String(number).padStart(6, '0');
  const ending = gzip ? '.gz' : '';
  // Two files cannot be renamed at once, but the folder that holds them can.
  const path = format === 'moses' ? name : `${name}.${endingOf(format)}${ending}`;
  const out = join(folder.stagingPath, path, format === 'moses' ? name + ending : '');

  const encoders = format === 'jsonl' ? [uniformJsonl(columnSet)] : undefined;
  const sink = await openSink({ out, format, languages, encoders, bothDirections, prompt, context, columnSet });
  try {
    for (let at = 0; at < pairs.length; at += PAIRS_A_WRITE) await sink.write(pairs.slice(at, at + PAIRS_A_WRITE));
  } finally {
    await sink.close();
  }
  const files = await Promise.all(sink.paths.map((file) => sealFile(file, folder.stagingPath)));
  if (format === 'moses') await syncPath(join(folder.stagingPath, path), 'folder');

  const scores = Float64Array.from(pairs, (pair) => pair.score).sort();
  return {
    path,
    number,
    languages,
    split,
    pairs: pairs.length,
    kinds: tallyOf(pairs.map((pair) => pair.kind)),
    models: tallyOf(pairs.map((pair) => pair.model)),
    score: { min: scores[0], max: scores[scores.length - 1] },
    offsets: { from, to },
    createdAt: new Date().toISOString(),
    files,
  };
}
