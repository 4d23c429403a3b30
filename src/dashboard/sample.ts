import { isMachineTranslated } from '../records/suspected-site.js';
import { facets, type Filter, type Sample, type ShownPair, type Standing } from './api.js';
import { estimateOf } from './estimate.js';
import type { Feed } from './feed.js';
import { withLinks } from './inspect.js';
import { facetsOf, lowest, type Entry } from './pair-store.js';
import { givenTo, type Notes } from './standing.js';

/**
 * Which verdicts speak of these pairs. A file's are those of its own pairs. A log's take in the pairs that have since
 * left the page. So do an export's, as far as its scores and kinds reach, since it lacks just those that were judged bad.
 */
function scopeOf(feed: Feed, all: readonly Entry[], filter: Filter): (pair: ShownPair) => boolean {
  const fits = (pair: ShownPair, allows: (facet: (typeof facets)[number], name: string) => boolean): boolean =>
    !pair.flags?.includes('corrected') && facets.every((facet) => allows(facet, facetsOf(pair)[facet]));
  if (feed.mode === 'live') return (pair) => fits(pair, (facet, name) => !filter[facet] || name === filter[facet]);
  const ids = new Set(all.map(({ pair }) => pair.id));
  if (!feed.isExport) return ({ id }) => ids.has(id);
  const held = Object.fromEntries(facets.map((facet) => [facet, new Set(all.map((entry) => entry[facet]))]));
  const least = all.reduce((score, { pair }) => Math.min(score, pair.score ?? 0), Infinity);
  return (pair) =>
    ids.has(pair.id) ||
    ((pair.score ?? 0) >= least &&
      !isMachineTranslated(pair) &&
      fits(pair, (facet, name) => held[facet].has(name) || held[facet].has('unknown')));
}

/**
 * The next pairs of the random sample, and the estimate so far. A pair that was picked from a list and judged is still
 * drawn in its turn. People pick bad pairs, so a sample without them would read too high. So would one with the
 * machine translations of a log, which are very parallel and do not go out.
 */
export async function sampleOf(
  feed: Feed,
  { labels, standingOf }: Notes,
  filter: Filter,
  { limit, precision }: { limit: number; precision: number },
): Promise<Sample> {
  const isBarred = (pair: ShownPair, hosts?: readonly string[]): boolean => {
    const { isMachineTranslated, isRetracted } = feed.mode === 'live' ? standingOf(pair, hosts) : ({} as Standing);
    return Boolean(isMachineTranslated || isRetracted);
  };
  const all = (await feed.store.select(filter, standingOf)).filter(({ pair, hosts }) => !isBarred(pair, hosts));
  const drawn = [...labels.judgements()].filter(({ pair, picked }) => !picked && !isBarred(pair));
  const done = new Set(drawn.map(({ pair }) => pair.id));
  const open = all.filter(({ pair }) => !done.has(pair.id));
  const isInScope = scopeOf(feed, all, filter);
  const scores = new Map(all.flatMap(({ pair }) => (done.has(pair.id) ? [[pair.id, pair.score]] : [])));
  const judged = drawn
    .filter(({ pair }) => isInScope(pair))
    .map(({ pair, verdict }) => ({ score: scores.get(pair.id) ?? pair.score, verdict }));
  return {
    next: lowest(open, limit, ({ rank }) => rank).map(({ pair }) => ({
      ...withLinks(pair),
      given: labels.judgementOf(pair.id) ? givenTo(pair, labels.verdicts) : {},
    })),
    estimate: estimateOf(judged, all, precision),
    labelsPath: labels.path,
  };
}
