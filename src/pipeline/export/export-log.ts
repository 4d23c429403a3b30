import type { CleanSettings } from '../../clean/settings.js';
import type { Stream } from '../../log/stream.js';
import type { DocumentKind } from '../../records/document.js';
import type { MinedPair } from '../../records/pairs.js';
import { type ExportOptions, exportShards } from '../../sinks/export/export.js';
import type { Manifest } from '../../sinks/export/manifest.js';
import { LogFeed, type LogFeedOptions } from './feed.js';

/** Under the names that the command's flags and the library's options share. */
export interface ShardChoices extends Omit<
  ExportOptions,
  'kinds' | 'origins' | 'heldOutShare' | 'shardPairs' | 'dedup' | 'state' | 'stop' | 'warn'
> {
  out: string;
  kind?: MinedPair['kind'][];
  origin?: DocumentKind[];
  heldOut?: number;
  shardSize: number;
}

/** Writes what a log's feed selects as shards, for the command `export` and the library alike. */
export async function exportLog(
  stream: Stream,
  selection: LogFeedOptions & Pick<CleanSettings, 'dedup'>,
  { out, kind, origin, heldOut, shardSize, ...choices }: ShardChoices,
): Promise<Manifest> {
  const feed = new LogFeed(stream, selection);
  // A label file that cannot be read is better known now than at the first cut.
  await feed.selector();
  return exportShards(feed, out, {
    ...choices,
    kinds: kind,
    origins: origin,
    heldOutShare: heldOut,
    shardPairs: shardSize,
    dedup: selection.dedup,
    state: typeof stream.location === 'string' ? stream.location : undefined,
    stop: selection.signal,
    warn: selection.warn,
  });
}
