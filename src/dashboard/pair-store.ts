import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { Random } from '../model/arrays/random.js';
import { replacedId } from '../records/replacement.js';
import { SUSPECTED_SITE } from '../records/suspected-site.js';
import { hashText } from '../text/hash.js';
import { hostName } from '../text/hosts.js';
import { normalize } from '../text/normalize.js';
import { withoutAccents } from '../text/stem.js';
import { facets, marksOf, type Facet, type Filter, type ShownPair, type ShownSide, type Standing } from './api.js';

/** A pair with what searching, plotting and sampling need at hand. */
export interface Entry extends Record<Facet, string> {
  pair: ShownPair;
  /** Both texts, folded as a search is. */
  searchable: string;
  /** The sites of its sides: none, one or two. */
  hosts: readonly string[];
  atMs?: number;
  /** Its place in the order of arrival. */
  turn: number;
  /** Its place in the random sample. A hash, so the sample is the same after a restart and stays even as pairs come. */
  rank: number;
}

export type StandingOf = (pair: ShownPair, hosts?: readonly string[]) => Standing;

/** A scan gives way to the rest of the process this often, which is every few milliseconds. */
const SCAN_SLICE = 10_000;
const MOST_SEARCH_TERMS = 12;
const UNKNOWN = 'unknown';

const fold = (text: string): string => withoutAccents(normalize(text));

/** A crawled page may have its address only as its id. */
const addressOf = ({ url, doc }: ShownSide): string =>
  [url, doc].find((name) => /^https?:\/\//i.test(name ?? '')) ?? '';

export function hostsOf({ source, target }: ShownPair): string[] {
  return [...new Set([source, target].flatMap((side) => hostName(addressOf(side)) ?? []))];
}

/** The sites that were under suspicion when the pair was mined. */
export function flaggedHosts({ flags = [] }: ShownPair): string[] {
  return flags.filter((flag) => flag.startsWith(SUSPECTED_SITE)).map((flag) => flag.slice(SUSPECTED_SITE.length));
}

export function facetsOf({ source, target, origin, kind, model }: ShownPair): Record<Facet, string> {
  const languages = source.lang && target.lang ? `${source.lang}-${target.lang}` : UNKNOWN;
  return { languages, origin: origin || UNKNOWN, kind: kind ?? 'sentence', model: model || UNKNOWN };
}

function matcherOf(filter: Filter, standingOf: StandingOf): (entry: Entry) => boolean {
  const { minScore = -Infinity, maxScore = Infinity, verdict, mark } = filter;
  const site = filter.site && (hostName(filter.site) ?? filter.site);
  const chosen = facets.filter((facet) => filter[facet]);
  const terms = Array.from(fold(filter.search ?? '').matchAll(/"([^"]+)"|[^\s"]+/g), (term) => term[1] ?? term[0]);
  terms.splice(MOST_SEARCH_TERMS);
  return (entry) => {
    const { id, score = 0 } = entry.pair;
    const fits =
      score >= minScore &&
      score <= maxScore &&
      (!site || entry.hosts.includes(site)) &&
      chosen.every((facet) => entry[facet] === filter[facet]);
    if (!fits || (!verdict && !mark && terms.length === 0)) return fits;
    const standing = standingOf(entry.pair, entry.hosts);
    const { correction } = standing;
    const text = correction ? `${entry.searchable}\n${fold(Object.values(correction).join('\n'))}` : entry.searchable;
    return (
      (id === filter.search || terms.every((term) => text.includes(term))) &&
      (!verdict || (standing.verdict ?? 'none') === verdict) &&
      (!mark || marksOf(standing).includes(mark))
    );
  };
}

/** The pairs that the page can show. Plain scans serve: they take tens of milliseconds, and an index would double the memory. */
export class PairStore {
  readonly entries: Entry[] = [];
  /** By the id of the pair that each replaces. */
  readonly replacers = new Map<string | undefined, ShownPair>();
  /** Those that it no longer holds too. */
  added = 0;
  private readonly instance = randomUUID();
  private readonly random = new Random(1);
  /** Pairs come by the document, so most have the addresses of the one before. */
  private last = { addresses: ['', ''], hosts: [] as string[] };

  /** Past `capacity` it keeps the latest pairs, or an even sample of them all (Vitter's algorithm R). */
  constructor(
    readonly capacity: number,
    private readonly keeps: 'latest' | 'sample',
  ) {}

  get revision(): string {
    return `${this.instance}.${this.added}`;
  }

  add(pair: ShownPair, atMs?: number): void {
    const { entries, capacity } = this;
    const isFull = entries.length >= capacity;
    const place = isFull && this.keeps === 'sample' ? this.random.below(this.added + 1) : undefined;
    this.added++;
    if (place !== undefined && place >= capacity) return;
    const { languages, origin, kind, model } = facetsOf(pair);
    const searchable = `${fold(pair.source.text)}\n${fold(pair.target.text)}`;
    const entry = {
      pair,
      languages,
      origin,
      kind,
      model,
      searchable,
      hosts: this.hostsOf(pair),
      turn: this.added,
      atMs,
      rank: hashText(pair.id),
    };
    const gone = place === undefined ? entries.push(entry) > capacity && entries.shift() : entries[place];
    if (place !== undefined) entries[place] = entry;
    if (gone) this.replacers.delete(gone.pair.id);
    if (replacedId(pair) !== undefined) this.replacers.set(replacedId(pair), pair);
  }

  find(id: string, doc?: string): ShownPair | undefined {
    return this.entries.find(({ pair }) => pair.id === id && (!doc || pair.source.doc === doc))?.pair;
  }

  async select(filter: Filter, standingOf: StandingOf): Promise<Entry[]> {
    const matches = matcherOf(filter, standingOf);
    const entries = this.entries.slice();
    const found: Entry[] = [];
    for (let n = 0; n < entries.length; n++) {
      if (matches(entries[n])) found.push(entries[n]);
      if (n % SCAN_SLICE === SCAN_SLICE - 1) await setImmediate();
    }
    return found;
  }

  private hostsOf(pair: ShownPair): readonly string[] {
    const addresses = [pair.source, pair.target].map(addressOf);
    if (addresses.some((address, side) => address !== this.last.addresses[side]))
      this.last = { addresses, hosts: hostsOf(pair) };
    return this.last.hosts;
  }
}

/** The `count` items with the lowest key, in order; cheaper than a sort of them all. Ties keep their order. */
export function lowest<T>(items: readonly T[], count: number, keyOf: (item: T) => number): T[] {
  const keys = new Float64Array(items.length);
  for (let n = 0; n < items.length; n++) keys[n] = keyOf(items[n]);
  const limit = keys.toSorted()[Math.min(count, items.length) - 1];
  const below = items.filter((_, n) => keys[n] < limit).sort((a, b) => keyOf(a) - keyOf(b));
  return below.concat(items.filter((_, n) => keys[n] === limit)).slice(0, count);
}
