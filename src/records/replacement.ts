import type { MinedPair } from './pairs.js';

const FLAG = 'replaces:';

/** Marks a pair as a better translation of the source of an earlier pair, which had already gone out. */
export function replacing(pair: MinedPair, earlierId: string): MinedPair {
  return { ...pair, flags: [...(pair.flags ?? []), FLAG + earlierId] };
}

export function replacedId(pair: MinedPair): string | undefined {
  return pair.flags?.find((flag) => flag.startsWith(FLAG))?.slice(FLAG.length);
}
