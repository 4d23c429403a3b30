import type { Decoded, Stream } from '../../log/stream.js';
import { InputError } from '../../records/errors.js';
import type { MinedPair } from '../../records/pairs.js';
import type { Offsets, Manifest, Shard } from '../../sinks/export/manifest.js';

const topic = 'parallel';

/** The pairs in a stretch of the topic; undefined if retention has removed some of it. */
async function pairsIn(stream: Stream, from: Offsets, to: Offsets): Promise<MinedPair[] | undefined> {
  const ranges = await stream.log.ranges(topic);
  const starts = ranges.map(({ end }, partition) => (partition in to ? (from[partition] ?? 0) : end));
  if (ranges.some(({ start }, partition) => starts[partition] < start)) return undefined;
  const isInside = ({ partition, offset }: Decoded<MinedPair>): boolean => offset < to[partition];
  const pairs: MinedPair[] = [];
  for await (const { records, offsets } of stream.follow<MinedPair>(topic, { from: starts, untilIdle: true })) {
    for (const record of records) if (isInside(record)) pairs.push(record.value);
    if (offsets.every((offset, partition) => offset >= (to[partition] ?? 0))) break;
  }
  return pairs;
}

/** For a manifest that names no log: its last shard's exact scores must be where it says that it was cut from. */
async function holdsShard(stream: Stream, { offsets, score, pairs: count }: Shard): Promise<boolean> {
  const pairs = await pairsIn(stream, offsets.from, offsets.to);
  const has = (wanted: number): boolean => pairs!.some((pair) => pair.score === wanted);
  return !pairs || (pairs.length >= count && has(score.min) && has(score.max));
}

async function differenceOf(stream: Stream, manifest: Manifest, id?: string): Promise<string | undefined> {
  const { log, offsets, shards } = manifest;
  if (Object.keys(offsets).length === 0) return undefined;
  if (log?.id && id && log.id !== id) return `its topic ${topic} is not the one that was exported`;
  const ranges = await stream.log.ranges(topic);
  if (Object.entries(offsets).some(([partition, offset]) => offset > (ranges[Number(partition)]?.writtenEnd ?? -1))) {
    return 'this log ends before the place that the export has reached';
  }
  // A state folder that is restored from a backup keeps its id, and then fills the same offsets with other pairs.
  if (log?.last) {
    const { partition, offset, pair } = log.last;
    const [found] = (await pairsIn(stream, { [partition]: offset }, { [partition]: offset + 1 })) ?? [{ id: pair }];
    const isCompactedAway = !found && id !== undefined && id === log.id;
    return found?.id === pair || isCompactedAway ? undefined : 'this log lacks the last pair that was exported';
  }
  return shards.length === 0 || (await holdsShard(stream, shards.at(-1)!))
    ? undefined
    : 'this log lacks its last shard';
}

/** Refuses a folder whose offsets count in another log, where they would skip or repeat pairs. Gives this log's id. */
export async function checkOrigin(stream: Stream, manifest: Manifest, folder: string): Promise<string | undefined> {
  const id = (await stream.log.describe(topic))?.id;
  const difference = await differenceOf(stream, manifest, id);
  if (difference === undefined) return id;
  throw new InputError(
    `The export folder ${folder} was begun on another log: ${difference}. Name that log, or export to a new folder.`,
  );
}
