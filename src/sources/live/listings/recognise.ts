import { Readable } from 'node:stream';
import { InputError } from '../../../records/errors.js';
import { ByteReader } from '../../bytes/byte-reader.js';
import { charsetOf } from '../../formats/http-message.js';
import { asText, rootElementOf, type TextFile } from '../../text-file.js';
import type { Fetched } from '../http.js';
import { readFeed, readJsonFeed } from './feed.js';
import type { Address, Listing } from './listing.js';
import { readOpml } from './opml.js';
import { readSitemap, readSitemapIndex, readTextSitemap } from './sitemap.js';

export const NOT_A_FEED = 'it is not an RSS, Atom or JSON feed, a sitemap or an OPML list';

type Reader = (file: TextFile, address: Address, backfillMs: number) => Promise<Listing>;

const byRoot: [RegExp, Reader][] = [
  [/^(rss|(atom:)?feed|rdf:rdf)$/, readFeed],
  [/^(\w+:)?urlset$/, readSitemap],
  [/^(\w+:)?sitemapindex$/, readSitemapIndex],
  [/^opml$/, readOpml],
];

/** So that a large sitemap's elements are not all held at once. */
function* piecesOf(body: Buffer): Generator<Buffer> {
  for (let at = 0; at < body.length; at += 1 << 17) yield body.subarray(at, at + (1 << 17));
}

/** Reads an answer as what its content shows it to be. Undefined for other markup, which may be a site's page. */
export async function listingOf(answer: Fetched, address: Address, backfillMs: number): Promise<Listing | undefined> {
  const hints = { declared: charsetOf(answer.header('content-type')) };
  const file = await asText({ name: answer.url, reader: new ByteReader(Readable.from(piecesOf(answer.body))) }, hints);
  const root = rootElementOf(file);
  const read =
    byRoot.find(([names]) => names.test(root ?? ''))?.[1] ??
    (/^\s*[{[]/.test(file.head) ? readJsonFeed : /^\s*https?:\/\/\S+\s*(\n|$)/.test(file.head) && readTextSitemap);
  if (!read && /<[a-z!]/i.test(file.head)) return undefined;
  if (!read) throw new InputError(file.head.trim() ? NOT_A_FEED : 'its answer is empty');
  const listing = await read(file, address, backfillMs);
  if (listing.fault && !(listing.entries ?? listing.found)?.length) throw new InputError(listing.fault);
  return listing;
}
