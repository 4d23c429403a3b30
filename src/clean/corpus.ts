import type { MinedPair } from '../records/pairs.js';
import { replacedId, successorOf } from '../records/replacement.js';
import { Containment, wordingOf } from './containment.js';
import type { Select } from './selection.js';

export type Drop = (reason: string, pair: MinedPair) => void;

/** A pair that replaces an earlier one, as it is kept to look ahead with: there may be very many. */
export function withoutTexts(pair: MinedPair): MinedPair {
  return { ...pair, alignment: '', source: { ...pair.source, text: '' }, target: { ...pair.target, text: '' } };
}

/** The pairs that `select` admits and no other has replaced. `replacers` are those that come after `pairs`. */
export function standingPairs(pairs: MinedPair[], replacers: MinedPair[], select: Select, drop: Drop): MinedPair[] {
  const successors = new Map([...replacers, ...pairs].map((pair) => [replacedId(pair), pair]));
  const isReplaced = (pair: MinedPair): boolean =>
    successorOf(pair, successors, (next) => typeof select(next) !== 'string') !== undefined;
  return pairs.flatMap((mined) => {
    const pair = select(mined);
    if (typeof pair === 'string') return (drop(pair, mined), []);
    // No mined pair replaces a corrected one.
    return !pair.flags?.includes('corrected') && isReplaced(mined) ? (drop('replaced', mined), []) : pair;
  });
}

/** The pairs, in their order, but for those that lie inside another of them or inside one in `chosen`. Adds them to it. */
export function outermostPairs(pairs: MinedPair[], chosen: Containment, drop: Drop): MinedPair[] {
  const worded = pairs.map((pair) => ({ pair, wording: wordingOf(pair) }));
  const inner = new Set<MinedPair>();
  for (const { pair, wording } of worded.sort((a, b) => lengthOf(b.wording) - lengthOf(a.wording))) {
    if (chosen.holds(wording)) inner.add(pair);
    else chosen.add(wording);
  }
  return pairs.filter((pair) => !inner.has(pair) || (drop('contained', pair), false));
}

const lengthOf = ([source, target]: number[][]): number => source.length + target.length;
