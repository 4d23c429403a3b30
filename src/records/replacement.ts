import type { MinedPair } from './pairs.js';

export const REPLACES = 'replaces:';

/** Marks a pair as a better translation of the source of an earlier pair, which had already gone out. */
export function replacing(pair: MinedPair, earlierId: string): MinedPair {
  return { ...pair, flags: [...(pair.flags ?? []), REPLACES + earlierId] };
}

export function withoutReplacing({ flags, ...pair }: MinedPair): MinedPair {
  const others = flags?.filter((flag) => !flag.startsWith(REPLACES));
  return others?.length ? { ...pair, flags: others } : pair;
}

export function replacedId(pair: Pick<MinedPair, 'flags'>): string | undefined {
  return pair.flags?.find((flag) => flag.startsWith(REPLACES))?.slice(REPLACES.length);
}
