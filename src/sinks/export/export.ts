import { UsageError } from '../../records/errors.js';
import { writeDatasetCard } from './dataset-card.js';
import type { ExportFeed } from './feed.js';
import { ExportFolder } from './folder.js';
import { noteEarlierSplits } from './held-out.js';
import type { ExportSettings, Manifest, Shard } from './manifest.js';
import { Pending } from './pending.js';
import { ShardCommand } from './shard-command.js';
import { linkToState } from './state-link.js';
import { Written } from './written.js';

export interface ExportOptions extends Partial<ExportSettings> {
  /** Shards are cut once this many pairs wait, or the first of them has waited this long. */
  shardPairs: number;
  shardIntervalMs: number;
  /** False keeps the pairs that lie inside another. */
  dedup?: boolean;
  /** A program and its arguments, run on each finished shard with no shell. */
  command?: string[];
  /** Once aborted, no further command is started. The feed decides when reading ends. */
  stop?: AbortSignal;
  /** The state folder that the feed reads, if it is one. */
  state?: string;
  /** Is given the wait for the last command, which may be long. */
  whileCommandEnds?<T>(ending: Promise<T>): Promise<T>;
  onShard?(shard: Shard): void;
  warn(message: string): void;
}

async function follow(
  feed: ExportFeed,
  folder: ExportFolder,
  written: Written,
  options: ExportOptions,
  onCommit: () => void,
): Promise<void> {
  let pending = new Pending(folder);
  const cut = async (): Promise<void> => {
    for (const shard of await pending.commit(feed, written, options.dedup ?? true)) options.onShard?.(shard);
    pending = new Pending(folder);
    await writeDatasetCard(folder, await feed.sample?.());
    onCommit();
  };
  for await (const entries of feed.read(folder.manifest.offsets)) {
    for (const entry of entries) {
      pending.add(entry);
      if (pending.isFull(options.shardPairs)) await cut();
    }
    if (pending.sinceMs !== undefined && performance.now() - pending.sinceMs >= options.shardIntervalMs) await cut();
  }
  if (pending.sinceMs !== undefined) await cut();
}

/** Follows the feed from where the folder left off until the feed ends, and gives the final manifest. */
export async function exportShards(feed: ExportFeed, path: string, options: ExportOptions): Promise<Manifest> {
  const { format, gzip, minScore, kinds, origins, heldOutShare, bothDirections, prompt, context } = options;
  if (gzip && format === 'parquet') throw new UsageError('Parquet is compressed already. Leave out --gzip.');
  const folder = await ExportFolder.open(path, {
    format,
    gzip,
    minScore,
    kinds,
    origins,
    heldOutShare,
    bothDirections,
    prompt,
    context,
  });
  let command: ShardCommand | undefined;
  let written: Written | undefined;
  let failure: Error | undefined;
  try {
    const { manifest } = folder;
    const id = await feed.checkOrigin?.(manifest, path);
    if (id !== undefined && id !== manifest.log?.id) await folder.commit({ ...manifest, log: { ...manifest.log, id } });
    if (options.state !== undefined) await linkToState(path, options.state);
    await writeDatasetCard(folder, await feed.sample?.());
    written = new Written(folder);
    if (!written.isWhole) await noteEarlierSplits(feed, folder.manifest, written);
    if (options.command?.length) command = await ShardCommand.open(folder, options.command, options.warn);
    const catchUp = (): void => command?.catchUp(options.stop);
    catchUp();
    if (written.isWhole) await follow(feed, folder, written, options, catchUp);
  } finally {
    if (command) failure = await (options.whileCommandEnds?.(command.finish()) ?? command.finish());
    await written?.close();
    await folder.close();
  }
  if (failure) throw failure;
  return folder.manifest;
}
