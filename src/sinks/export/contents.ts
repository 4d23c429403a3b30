import { unitsOf, wordsIn } from '../../clean/side.js';
import type { MinedPair } from '../../records/pairs.js';
import type { Tally } from '../../records/tally.js';
import { siteOf } from '../../text/hosts.js';

/** What the shards of one language pair hold, for the dataset card. Sites and licences count each side of a pair. */
export interface Contents {
  pairs: number;
  words: [source: number, target: number];
  /** The first and last day of publication. */
  days?: [first: string, last: string];
  sites: Tally;
  licenses: Tally;
  /** By language. */
  originals: Tally;
  flags: Tally;
}

/** The manifest is written whole at each cut, so the rarest names beyond these are forgotten. */
const MOST_NAMES = 500;

function added(tally: Tally = {}, names: (string | undefined)[]): Tally {
  const counts = new Map(Object.entries(tally));
  for (const name of names) if (name) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Object.fromEntries([...counts].sort(([, a], [, b]) => b - a).slice(0, MOST_NAMES));
}

export function withPairs(before: Contents | undefined, pairs: readonly MinedPair[]): Contents {
  const sides = pairs.flatMap(({ source, target }) => [source, target]);
  const dated = sides.flatMap(({ publishedAt = '' }) => /^\d{4}-\d\d-\d\d/.exec(publishedAt) ?? []);
  const days = [...new Set([...(before?.days ?? []), ...dated])].sort();
  const words = before ? [...before.words] : [0, 0];
  for (const [at, { text }] of sides.entries()) for (const unit of unitsOf(text)) words[at % 2] += wordsIn(unit);
  return {
    pairs: (before?.pairs ?? 0) + pairs.length,
    words: [Math.round(words[0]), Math.round(words[1])],
    ...(days.length > 0 && { days: [days[0], days.at(-1)!] }),
    sites: added(before?.sites, sides.map(siteOf)),
    licenses: added(
      before?.licenses,
      sides.map(({ license }) => license),
    ),
    originals: added(
      before?.originals,
      pairs.map((pair) => pair.original && pair[pair.original].lang),
    ),
    flags: added(
      before?.flags,
      pairs.flatMap(({ flags = [] }) => flags.filter((flag) => !flag.includes(':'))),
    ),
  };
}
