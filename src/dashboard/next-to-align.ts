import { hashText } from '../text/hash.js';
import type { ShownPair } from './api.js';
import type { LabelFile } from './label-file.js';
import type { Entry } from './pair-store.js';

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
    const [source, target] = [pair.source, pair.target].map(({ lang, doc }) => ({ lang, id: doc }));
    if (!labels.alignmentOf({ source, target })?.complete) [next, nearest] = [pair, distance];
  }
  return next;
}
