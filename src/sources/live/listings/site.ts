import { Parser } from 'htmlparser2';
import { InputError } from '../../../records/errors.js';
import { decodeBuffer } from '../../bytes/decode.js';
import { charsetOf } from '../../formats/http-message.js';
import { FetchError } from '../fetch-error.js';
import type { Fetched, Get } from '../http.js';
import type { PoliteClient } from '../polite-client.js';
import { webAddress, type Address, type Found, type Listing } from './listing.js';
import { listingOf, NOT_A_FEED } from './recognise.js';
import { isNewsSitemap, likeliestSitemaps } from './sitemap.js';

const MOST_FEEDS = 20;
const MOST_LINKS_TRIED = 5;
const USUAL_FEEDS = ['feed', 'rss', 'feed.xml', 'rss.xml', 'atom.xml', 'index.xml'];
const FEED_TYPE = /^\s*application\/((rss|atom|rdf)\+xml|feed\+json)/i;
const FEED_LIKE = /\/(rss|feeds?|atom)(\/|\.xml|\.php|\?|$)|\.(rss|atom)(\?|$)/i;
const COMMENTS = /\/comments\/(feed|default)|feed=comments/i;

/** `/es` for `/es`, `/es/` and `/es/index.html`; empty for the front page. */
export const sectionOf = (url: string): string => new URL(url).pathname.replace(/\/([^/]*\.\w+)?$/, '');

/** What a page's `link` elements declare, and its ordinary links that look like feeds. */
function linksOf(page: Fetched): Record<'feeds' | 'sitemaps' | 'likely', string[]> {
  const links = { feeds: new Set<string>(), sitemaps: new Set<string>(), likely: new Set<string>() };
  let base = page.url;
  new Parser({
    onopentag(name, { href, rel = '', type = '' }) {
      const url = /^(a|link|base)$/.test(name) ? webAddress(href, base) : undefined;
      if (!url || COMMENTS.test(url)) return;
      if (name === 'base') base = url;
      else if (name === 'link' && /\bsitemap\b/i.test(rel)) links.sitemaps.add(url);
      else if (name === 'link' && /\b(alternate|feed)\b/i.test(rel) && FEED_TYPE.test(type)) links.feeds.add(url);
      else if (FEED_LIKE.test(url) || (/\balternate\b/i.test(rel) && /\/(xml|json)$/i.test(type)))
        links.likely.add(url);
    },
  }).end(decodeBuffer(page.body, { declared: charsetOf(page.header('content-type')) }));
  return { feeds: [...links.feeds], sitemaps: [...links.sitemaps], likely: [...links.likely] };
}

/** The feeds and sitemaps that a site declares in its page and its robots.txt, or else has in the usual places. */
export async function readSite(page: Fetched, address: Address, client: PoliteClient, get: Get): Promise<Listing> {
  const holds = async (url: string, kind: RegExp): Promise<boolean> => {
    try {
      return kind.test((await listingOf(await client.get(url, get), address, Infinity))?.kind ?? '');
    } catch (error) {
      // A busy server is no proof that the feed is not there.
      if (error instanceof FetchError && error.mayPass && new URL(url).host === new URL(page.url).host) throw error;
      return false;
    }
  };
  const { feeds, sitemaps, likely } = linksOf(page);
  if (feeds.length === 0)
    for (const url of likely.slice(0, MOST_LINKS_TRIED)) if (await holds(url, /feed/)) feeds.push(url);
  for (const url of USUAL_FEEDS.map((name) => new URL(`${sectionOf(address.url)}/${name}`, page.url).href))
    if (feeds.length === 0 && (await holds(url, /feed/))) feeds.push(url);

  const robots = await client.robotsOf(new URL(page.url), get);
  sitemaps.push(...robots.sitemaps.flatMap((href) => webAddress(href, page.url) ?? []));
  const usual = new URL('/sitemap.xml', page.url).href;
  if (sitemaps.length === 0 && (await holds(usual, /sitemap/))) sitemaps.push(usual);
  // The others are left out only for one that is what its name says.
  const news = sitemaps.filter(isNewsSitemap);
  let hasNews = news.length === sitemaps.length;
  for (const url of news.slice(0, MOST_LINKS_TRIED)) hasNews ||= await holds(url, /news-sitemap|index/);
  const chosen = likeliestSitemaps(hasNews ? news : sitemaps);

  const found: Found[] = feeds.slice(0, MOST_FEEDS).map((url) => ({ url }));
  if (address.fetchArticles) found.push(...chosen.map((url) => ({ url, isSitemap: true })));
  if (found.length > 0) return { kind: 'site', found };
  throw new InputError(`${NOT_A_FEED}, and its site shows none; give the address of the feed`);
}
