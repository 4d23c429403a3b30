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

/** The pair that goes out in its place, if one does. A pair that stays out displaces nothing, though its own successor may. */
export function successorOf<Pair extends { id: string }>(
  pair: Pair,
  byReplacedId: ReadonlyMap<string | undefined, Pair>,
  goesOut: (next: Pair) => boolean,
): Pair | undefined {
  const seen = new Set([pair.id]);
  for (let next; (next = byReplacedId.get(pair.id)) && !seen.has(next.id); pair = next) {
    if (goesOut(next)) return next;
    seen.add(next.id);
  }
  return undefined;
}
