import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { InputDocument } from '../../../records/document.js';
import { InputError, messageOf } from '../../../records/errors.js';
import { withoutGaps } from '../../fields/document.js';
import { optedOut } from '../../opt-outs/flags.js';
import { withoutText } from '../entry.js';
import { FetchError } from '../fetch-error.js';
import { type Fetched, type Get, tooLarge } from '../http.js';
import type { PoliteClient } from '../polite-client.js';
import { digestOf } from '../seen-entries.js';
import { isFile, type LiveSettings } from '../settings.js';
import type { LiveContext } from '../source.js';
import type { Address, Listing } from './listing.js';
import { listingOf, NOT_A_FEED } from './recognise.js';
import { readSite } from './site.js';
import { SITEMAP_BYTES } from './sitemap.js';

const MOST_PAGES = 50;

export interface Validation {
  /** Conditional headers for the next request. */
  validators?: Record<string, string>;
  /** A digest of the address that gave them, after redirects. Without it they go to every hop. */
  validatedBy?: string;
  /** A page of older entries could not be had, so known entries do not show that all before them are known. */
  hasUnreadPages?: boolean;
}

interface Fetching {
  client: PoliteClient;
  settings: LiveSettings;
  context: LiveContext;
  isKnown(entry: InputDocument): boolean;
}

/** Without the query, which a server that signs its redirects changes each time. */
const placeOf = ({ origin, pathname }: URL): string => digestOf(origin, pathname);

async function fileAnswer(path: string): Promise<Fetched> {
  return { url: path, status: 200, header: () => undefined, body: await readFile(path) };
}

/** Undefined for a web page. A feed's entries carry the opt-out that covers the feed's own text. */
async function read(
  answer: Fetched,
  address: Address,
  get: Get,
  { client, settings, context }: Fetching,
): Promise<Listing | undefined> {
  const listing = await listingOf(answer, address, settings.backfillSeconds * 1000);
  if (isFile(address.url)) return listing;
  if (answer.body.length > settings.maxMegabytes * 2 ** 20 && !listing?.kind.includes('sitemap'))
    throw tooLarge(settings);
  if (listing?.kind !== 'feed' || listing.entries!.length === 0) return listing;
  const optOut = await client.optOutOf(answer.url, get, answer);
  const entries = listing.entries!.map((entry) => {
    const marked = optedOut(entry, optOut);
    // An entry waits in the state, where an opted-out text must not be.
    if (!marked.meta?.optOut || context.ignoreOptOuts) return marked;
    return withoutText({ ...marked, id: entry.id ?? digestOf(entry.title, entry.text) });
  });
  return { ...listing, entries };
}

/** A paged feed (RFC 5005, JSON Feed) is read back to an entry that is known, or as far as `backfillSeconds` from its newest. */
async function withOlderPages(
  first: Listing,
  hasUnreadPages: boolean | undefined,
  pageAt: (url: string) => Promise<Listing | undefined>,
  { settings, isKnown }: Fetching,
): Promise<{ listing: Listing; hasUnreadPages?: boolean }> {
  const timeOf = (entry?: InputDocument): number => Date.parse(entry?.publishedAt ?? '');
  const limitMs = Math.min(Date.now(), timeOf(first.entries!.at(-1))) - settings.backfillSeconds * 1000;
  const listing = { ...first, entries: [...first.entries!] };
  const asked = new Set<string>();
  for (let page = first; page.next && !asked.has(page.next) && !listing.fault;) {
    const [oldest] = page.entries!;
    if (!oldest || timeOf(oldest) < limitMs || (isKnown(oldest) && !hasUnreadPages)) break;
    try {
      if (asked.add(page.next).size >= MOST_PAGES) throw new InputError(`only ${MOST_PAGES} pages are read`);
      const older = await pageAt(page.next);
      if (older?.kind !== 'feed') throw new InputError('it is not a feed');
      page = older;
    } catch (error) {
      listing.fault = `its page ${asked.size + 1} was not read: ${messageOf(error)}`;
      return { listing, hasUnreadPages: (error instanceof FetchError && error.mayPass) || undefined };
    }
    // An entry moves to the next page when one is published between two requests.
    const ids = new Set(listing.entries.map(({ id }) => id ?? ''));
    listing.entries = [
      ...page.entries!.filter((entry) => !(timeOf(entry) < limitMs) && !ids.has(entry.id!)),
      ...listing.entries,
    ];
    listing.fault = page.fault;
  }
  return { listing };
}

/** What an address lists now; no `listing` if that has not changed since `known` was given. */
export async function fetchListing(
  address: Address,
  known: Validation,
  fetching: Fetching,
): Promise<{ listing?: Listing } & Validation> {
  const { client, settings, context } = fetching;
  const login = URL.parse(address.url) ?? undefined;
  const get = { signal: context.signal, trustedHost: address.trustedHost, login, mostBytes: SITEMAP_BYTES };
  const validators = (hop: URL): Validation['validators'] =>
    (known.validatedBy ?? placeOf(hop)) === placeOf(hop) ? known.validators : undefined;
  const isLocal = isFile(address.url);
  const answer = isLocal
    ? await fileAnswer(resolve(settings.folder ?? '', address.url))
    : await client.get(address.url, { ...get, validators });
  if (answer.status === 304) return { validators: known.validators, validatedBy: known.validatedBy };

  const first = await read(answer, address, get, fetching);
  if (!first && address.mayBeSite && !isLocal) return { listing: await readSite(answer, address, client, get) };
  if (!first) throw new InputError(`${NOT_A_FEED}, but a web page`);
  if (first.kind.endsWith('sitemap') && !address.fetchArticles)
    throw new InputError('it is a sitemap, which holds no text; leave fetchArticles on');
  const pageAt = async (url: string): Promise<Listing | undefined> =>
    read(await client.get(url, get), address, get, fetching);
  const { listing, hasUnreadPages } =
    first.next && !isLocal
      ? await withOlderPages(first, known.hasUnreadPages, pageAt, fetching)
      : { listing: first, hasUnreadPages: undefined };
  // After a cut the next request must bring the whole feed again, not "304 Not Modified".
  if (isLocal || listing.fault) return { listing, hasUnreadPages };
  const headers = { 'if-none-match': answer.header('etag'), 'if-modified-since': answer.header('last-modified') };
  return {
    listing,
    validators: withoutGaps(headers) as Record<string, string>,
    validatedBy: placeOf(new URL(answer.url)),
  };
}
