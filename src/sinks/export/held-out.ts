import { hash } from 'node:crypto';
import type { Drop } from '../../clean/corpus.js';
import { overlapsOf } from '../../clean/exclusions.js';
import { fingerprint } from '../../clean/fingerprint.js';
import type { MinedPair } from '../../records/pairs.js';
import { sentencesIn } from '../../text/passage.js';
import type { ExportFeed } from './feed.js';
import type { Manifest, Split } from './manifest.js';
import type { Written } from './written.js';

const documentsOf = ({ source, target }: MinedPair): number[] =>
  [source, target].map(({ lang, doc }) => fingerprint(`\0${lang} ${doc}`));

/** All that a pair may not share with one of the other split. */
const printsOf = (pair: MinedPair): number[] => [
  ...documentsOf(pair),
  ...[pair, ...sentencesIn(pair)].flatMap(({ source, target }) => [...overlapsOf(source), ...overlapsOf(target)]),
];

/** By the source document's id alone, so a larger share draws all that a smaller one does. */
function drawn({ source }: MinedPair, share: number): Split {
  return hash('sha256', source.doc, 'buffer').readUInt32BE() / 2 ** 32 < share ? 'heldout' : 'train';
}

/** A story is the pairs that are joined by their documents, in any languages. */
function storiesIn(pairs: MinedPair[]): MinedPair[][] {
  const parents = new Map<number, number>();
  const rootOf = (document: number): number => {
    for (let parent; (parent = parents.get(document)) !== undefined; document = parent)
      parents.set(document, parents.get(parent) ?? parent);
    return document;
  };
  for (const pair of pairs) {
    const [source, target] = documentsOf(pair).map(rootOf);
    if (source !== target) parents.set(source, target);
  }
  const stories = new Map<number, MinedPair[]>();
  for (const pair of pairs) {
    const root = rootOf(documentsOf(pair)[0]);
    if (!stories.get(root)?.push(pair)) stories.set(root, [pair]);
  }
  return [...stories.values()];
}

/**
 * Gives each pair the split of its story, and notes it in `splits`. A pair that shares a document, a sentence or eight
 * words in a row with the other split gets none. Training comes first, unless the held-out pair is in a shard already.
 */
export function splitByStory(
  pairs: MinedPair[],
  share: number,
  splits: Written['splits'],
  drop: Drop,
): Map<MinedPair, Split> {
  if (share === 0) return new Map(pairs.map((pair) => [pair, 'train']));
  const wanted: Record<Split, MinedPair[][]> = { train: [], heldout: [] };
  for (const story of storiesIn(pairs)) {
    const known = new Set(story.flatMap(documentsOf).map((document) => splits.get(document)));
    wanted[known.has('train') ? 'train' : known.has('heldout') ? 'heldout' : drawn(story[0], share)].push(story);
  }
  const given = new Map<MinedPair, Split>();
  for (const split of ['train', 'heldout'] as const) {
    for (const pair of wanted[split].flat()) {
      const unnoted = printsOf(pair).filter((print) => splits.get(print) !== split);
      if (unnoted.some((print) => splits.doesExist(print))) drop('held-out-overlap', pair);
      else {
        for (const print of unnoted) splits.putSync(print, split);
        given.set(pair, split);
      }
    }
  }
  return given;
}

/** For a folder whose shards are older than `written`: each of their pairs was drawn by its own source document. */
export async function noteEarlierSplits(feed: ExportFeed, manifest: Manifest, written: Written): Promise<void> {
  const { offsets, settings, shards } = manifest;
  const unread = new Set(settings.heldOutShare > 0 && shards.length > 0 ? Object.keys(offsets) : []);
  for await (const entries of unread.size > 0 ? feed.read({}) : []) {
    written.change(() => {
      for (const { partition, offset, pair } of entries) {
        if (offset + 1 >= offsets[partition]) unread.delete(String(partition));
        if (!pair || !(offset < offsets[partition])) continue;
        const split = drawn(pair, settings.heldOutShare);
        for (const print of printsOf(pair)) if (!written.splits.doesExist(print)) written.splits.putSync(print, split);
      }
    });
    if (unread.size === 0) break;
  }
  if (unread.size === 0) written.markWhole();
}
