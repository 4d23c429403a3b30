import { Verdicts } from '../clean/verdicts.js';
import type { Document } from '../records/document.js';
import { LABELS_VERSION } from '../records/labels.js';
import { hashText } from '../text/hash.js';
import { rulesOut, type SavedAlignment, type ShownPair, type Side } from './api.js';
import type { Feed } from './feed.js';
import { documentOf, minedWith } from './inspect.js';
import type { LabelFile } from './label-file.js';
import type { Entry } from './pair-store.js';
import { givenTo } from './standing.js';

export type Documents = Record<Side, Document>;

const rankOf = ({ source, target }: ShownPair): number => hashText(target.doc ?? '', hashText(source.doc ?? ''));

/**
 * A pair from the next document pair that is not completely aligned, in a fixed random order that wraps around. The
 * order is by the documents, so that those that gave many pairs are no likelier than the rest.
 */
export function nextToAlign(entries: readonly Entry[], labels: LabelFile, current?: ShownPair): ShownPair | undefined {
  const from = current ? rankOf(current) : 0;
  let next: ShownPair | undefined;
  let nearest = Infinity;
  for (const { pair } of entries) {
    const distance = (rankOf(pair) - from) >>> 0;
    if (distance === 0 || distance >= nearest) continue;
    if (!labels.alignmentOf(pair)?.complete) [next, nearest] = [pair, distance];
  }
  return next;
}

/** Links count in the texts that they were made in, so an alignment keeps those when a newer version comes. */
export async function documentsToAlign(feed: Feed, labels: LabelFile, pair: ShownPair): Promise<Documents | undefined> {
  const begun = labels.alignmentOf(pair);
  if (begun) return { source: begun.source, target: begun.target };
  const [source, target] = await Promise.all([documentOf(feed, pair.source), documentOf(feed, pair.target)]);
  return source && target && { source, target };
}

export const versionOf = ({ source, target }: Documents): number => hashText(target.text, hashText(source.text));

/** The alignment so far, and what it does to the pairs that were mined, but for those that were judged singly. */
export function savedAlignment(feed: Feed, labels: LabelFile, pair: ShownPair, documents: Documents): SavedAlignment {
  const { links = [], complete = false } = labels.alignmentOf(pair) ?? {};
  const mined = minedWith(feed, pair);
  const open = mined.filter((one) => !labels.judgementOf(one.id));
  const [now, finished] = [complete, true].map((complete) => {
    const verdicts = new Verdicts([{ ...documents, version: LABELS_VERSION, type: 'alignment', links, complete }]);
    return open.map((one) => givenTo(one, verdicts));
  });
  const effect = {
    mined: mined.length,
    leftOut: now.filter(rulesOut).length,
    corrected: now.filter(({ correction }) => correction).length,
    lostByFinishing: open.filter((_, n) => rulesOut(finished[n]) && !rulesOut(now[n])),
  };
  return { links, complete, effect };
}
