import { displayUrl, distinctName } from './display-url.js';
import { FeedPoller, type Polling } from './feed-poller.js';
import { scopeOf, type Address } from './listings/listing.js';
import { sectionOf } from './listings/site.js';
import { feedKeyOf } from './names.js';
import { CLOSED_HOST, type PoliteClient } from './polite-client.js';
import { isFile, type LiveSettings } from './settings.js';
import type { LiveContext } from './source.js';

/** An OPML list, a site in it, that site's sitemap index, a further index, a sitemap. */
const DEEPEST = 4;
const MOST_SOURCES = 2000;

/** A site, index or feed that the config or an OPML list names, with all that it leads to. */
interface Family {
  members: FeedPoller[];
  /** It also names a source of another family. */
  leadsElsewhere?: boolean;
}

const hostOf = (url: string): string | undefined => (isFile(url) ? undefined : new URL(url).host);

/** The addresses that a list names. They take its settings; and its trust, which a file of the operator's gives to all. */
function childrenOf({ address, listed: { kind, found = [] } }: FeedPoller): Address[] {
  if (address.depth >= DEEPEST) return [];
  return found.map(({ url, mayBeSite, isSitemap }) => ({
    ...{ ...address, url, mayBeSite, isSitemap, depth: address.depth + 1 },
    trustedHost: isFile(address.url) ? hostOf(url) : address.trustedHost,
    section: kind === 'site' ? sectionOf(address.url) : address.section,
  }));
}

/** A poller for each address in the config, and for each that those lead to. */
export class FeedSet {
  #pollers = new Map<string, FeedPoller>();
  /** What earlier runs committed, by feed, until its poller takes it. */
  readonly #saved = new Map<string, Map<string, unknown>>();
  readonly #polling: Polling;
  #families: Family[] = [];
  #hasLeaving = false;
  #hasWarnedOfSize = false;

  constructor(client: PoliteClient, settings: LiveSettings, context: LiveContext) {
    const hasWaitingEntries = (url: string): boolean =>
      this.pollers.some(({ address, seen }) => address.url === url && seen.waiting.size > 0);
    this.#polling = { client, settings, context, senders: new Map(), hasWaitingEntries };
    for (const [key, value] of context.state) {
      if (key.startsWith(CLOSED_HOST)) continue;
      const feedKey = key.split('/', 2).join('/');
      this.#saved.set(feedKey, (this.#saved.get(feedKey) ?? new Map()).set(key, value));
    }
  }

  get pollers(): FeedPoller[] {
    return [...this.#pollers.values()];
  }

  get hasLeftovers(): boolean {
    return this.#saved.size > 0 || this.#hasLeaving;
  }

  /** Follows what is listed now, and forgets the rest. One that is `busy`, or has entries waiting, stays until a later call. */
  async update(busy: ReadonlyMap<FeedPoller, unknown>): Promise<void> {
    const { settings, context } = this.#polling;
    const addresses = settings.feeds.map(({ pollSeconds = settings.pollSeconds, ...feed }): Address => {
      return { ...feed, pollSeconds, trustedHost: hostOf(feed.url), depth: 0, mayBeSite: true };
    });
    const families: Family[] = [];
    const listed = new Map<string, FeedPoller>();
    const names = new Set(this.pollers.map(({ health }) => health.name));
    const familyOf = new Map<Address, Family>();
    const changes = new Map<string, unknown>();
    for (const address of addresses) {
      const key = feedKeyOf(address.url + scopeOf(address));
      const family = familyOf.get(address) ?? { members: [] };
      if (listed.has(key) && !family.members.includes(listed.get(key)!)) family.leadsElsewhere = true;
      if (listed.has(key) || (address.depth > 0 && this.#isFull(listed.size))) continue;
      const poller =
        this.#pollers.get(key) ??
        new FeedPoller(
          address,
          distinctName(displayUrl(address.url) + scopeOf(address), names),
          this.#saved.get(key) ?? new Map(),
          this.#polling,
        );
      // An earlier release stored secrets as they were.
      for (const [name, value] of this.#saved.get(key) ?? [])
        if (context.secrets?.areIn(value)) changes.set(name, value);
      this.#saved.delete(key);
      names.add(poller.health.name);
      listed.set(key, poller);
      if (family.members.push(poller) === 1 && poller.listed.kind !== 'opml') families.push(family);
      for (const child of childrenOf(poller)) {
        addresses.push(child);
        if (poller.listed.kind !== 'opml') familyOf.set(child, family);
      }
    }
    this.#families = families;
    const leaving = this.pollers.filter(
      (poller) => !listed.has(poller.key) && (busy.has(poller) || poller.seen.waiting.size > 0),
    );
    for (const poller of leaving) listed.set(poller.key, poller);
    this.#hasLeaving = leaving.length > 0;
    // A feed that has left the config may be in a list that has come into it, and is still to be read.
    const isSettled = [...listed.values()].every((poller) => poller.isKnown);
    const forgotten = isSettled ? [...this.#saved.values()].flatMap((state) => [...state.keys()]) : [];
    if (isSettled) this.#saved.clear();
    for (const { key, seen } of this.pollers) if (!listed.has(key)) forgotten.push(key, ...seen.forget().keys());
    for (const key of Object.keys(context.health ?? {}))
      if (!listed.has(key) && !this.#saved.has(key)) delete context.health![key];
    this.#pollers = listed;
    for (const key of forgotten) changes.set(key, undefined);
    if (changes.size > 0) await context.commit([], changes);
  }

  /** A site's sitemaps are judged together, since some are always archives or lists of fixed pages. */
  noteEmpty(busy: ReadonlyMap<FeedPoller, unknown>): void {
    for (const { members, leadsElsewhere } of this.#families) {
      if (members.some((poller) => busy.has(poller) || !poller.isKnown)) continue;
      const givesAny = leadsElsewhere || members.some(({ hasListed }) => hasListed);
      for (const poller of members)
        poller.noteEmpty(poller.address.isSitemap || poller.listed.found ? !givesAny : !poller.hasListed);
    }
  }

  #isFull(size: number): boolean {
    if (size < MOST_SOURCES) return false;
    if (!this.#hasWarnedOfSize)
      this.#polling.context.warn(`The lists lead to over ${MOST_SOURCES} feeds and sitemaps; the rest are left out.`);
    return (this.#hasWarnedOfSize = true);
  }
}
