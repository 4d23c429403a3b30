import { wordingOf } from '../../clean/containment.js';
import { type Drop, outermostPairs, standingPairs } from '../../clean/corpus.js';
import type { MinedPair } from '../../records/pairs.js';
import { countInto, type Tally } from '../../records/tally.js';
import { languagePairName } from '../../text/language-tag.js';
import { withPairs } from './contents.js';
import { describeSelection } from './dataset-card.js';
import type { ExportFeed, FeedEntry } from './feed.js';
import type { ExportFolder } from './folder.js';
import { splitByStory } from './held-out.js';
import { failedFilter, type Manifest, type Offsets, type Shard, type Split } from './manifest.js';
import { languagesOf, stageShard } from './shard.js';
import type { Written } from './written.js';

/** About 250 MB of records at most, however large a shard was asked for. */
const MAX_CHARACTERS = 100_000_000;
const CHARACTERS_A_RECORD = 300;

/** What has been read since the last commit. It waits in memory; after a kill the log still has it. */
export class Pending {
  /** When the first entry came, as `performance.now()`. */
  sinceMs?: number;
  private readonly pairs: MinedPair[] = [];
  private readonly offsets: Offsets;
  private readonly dropped: Tally;
  private log: Manifest['log'];
  private characters = 0;

  constructor(private readonly folder: ExportFolder) {
    this.offsets = { ...folder.manifest.offsets };
    this.log = folder.manifest.log;
    this.dropped = { ...folder.manifest.dropped };
  }

  /** An entry that was already taken is ignored, so a feed may go back after it reconnects. */
  add({ partition, offset, pair, removed }: FeedEntry): void {
    if (offset < (this.offsets[partition] ?? 0)) return;
    this.offsets[partition] = offset + 1;
    this.sinceMs ??= performance.now();
    if (removed) countInto(this.dropped)('retention', removed);
    if (removed !== undefined) return;
    if (!pair) return countInto(this.dropped)('unreadable');
    this.log = { ...this.log, last: { partition, offset, pair: pair.id } };
    const filter = failedFilter(pair, this.folder.manifest.settings);
    if (filter) return countInto(this.dropped)(filter);
    this.pairs.push(pair);
    this.characters += pair.source.text.length + pair.target.text.length + pair.alignment.length + CHARACTERS_A_RECORD;
  }

  isFull(shardPairs: number): boolean {
    return this.pairs.length >= shardPairs || this.characters >= MAX_CHARACTERS;
  }

  /** Commits a shard for each language pair and split that has pairs, together with the offsets. */
  async commit(feed: ExportFeed, written: Written, dedup: boolean): Promise<Shard[]> {
    const { manifest } = this.folder;
    const later = (await feed.replacers?.(this.offsets)) ?? [];
    const replacers = later.filter((pair) => !failedFilter(pair, manifest.settings));
    const drop: Drop = (reason) => countInto(this.dropped)(reason);
    const standing = standingPairs(this.pairs, replacers, await feed.selector(), drop);
    const distinct = dedup ? outermostPairs(standing, written.pairs, drop) : standing;
    const splits = written.change(() => {
      const given = splitByStory(distinct, manifest.settings.heldOutShare, written.splits, drop);
      written.remember(manifest.pairs, [...given.keys()].map(wordingOf));
      return given;
    });
    const groups = new Map<string, { split: Split; pairs: MinedPair[] }>();
    for (const pair of distinct) {
      const split = splits.get(pair);
      if (!split) continue;
      const key = `${Object.values(languagesOf(pair))} ${split}`;
      if (!groups.has(key)) groups.set(key, { split, pairs: [] });
      groups.get(key)!.pairs.push(pair);
    }
    const shards: Shard[] = [];
    const contents = { ...manifest.contents };
    for (const { split, pairs } of groups.values()) {
      const name = languagePairName(languagesOf(pairs[0]));
      contents[name] = withPairs(contents[name], pairs);
      shards.push(await stageShard(this.folder, pairs, split, this.offsets));
    }
    await this.folder.commit({
      ...manifest,
      log: this.log,
      offsets: this.offsets,
      pairs: manifest.pairs + splits.size,
      dropped: this.dropped,
      contents,
      selections: [
        ...new Set([
          ...(manifest.selections ?? []),
          ...(shards.length > 0 ? describeSelection(feed.selection ?? {}) : []),
        ]),
      ],
      shards: [...manifest.shards, ...shards],
    });
    return shards;
  }
}
