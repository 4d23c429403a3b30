import type { InputDocument } from '../../../records/document.js';
import { languageTag } from '../../../text/language-tag.js';
import { dateOrNothing } from '../../fields/dates.js';
import { withoutGaps } from '../../fields/document.js';
import { limits } from '../../limits.js';
import { rootElementOf, wholeText, type TextFile } from '../../text-file.js';
import { textOf, xmlElements, type XmlElement } from '../../xml.js';
import { readUntilFault, webAddress, type Address, type Listing } from './listing.js';

/** The protocol's limit, uncompressed. */
export const SITEMAP_BYTES = 50 * 2 ** 20;
const MOST_ARTICLES = 5000;
const MOST_SITEMAPS = 20;
const MOST_ALTERNATES = 300;
/** As site generators end the names of sitemaps that list no articles. That of `/category/local/` lists a section's. */
const NOT_ARTICLES = /(^| )(taxonomies .*|tags?|categor(y|ies)|authors?|users|images?|videos?|topics?)$/;

/** The text at a path of names, whatever prefix the file has given their namespace. */
function textAt(element: XmlElement | undefined, ...path: string[]): string | undefined {
  for (const name of path) {
    const children = element?.children.filter((child) => typeof child !== 'string');
    element = children?.find((child) => child.name === name || child.name.endsWith(`:${name}`));
  }
  return textOf(element).trim() || undefined;
}

async function* elementsOf(file: TextFile, local: string): AsyncGenerator<XmlElement> {
  const name = (/^\w+:/.exec(rootElementOf(file)!)?.[0] ?? '') + local;
  for await (const element of xmlElements(file.text, [name])) if (element.name === name) yield element;
}

/** Those dated within `backfillMs` of the newest, oldest first. A date in the future counts as now. */
function recent<T>(items: T[], dateOf: (item: T) => string | undefined, backfillMs: number, fromNow = false): T[] {
  const nowMs = Date.now();
  const dated = items
    .map((item) => ({ item, timeMs: Date.parse(dateOf(item) ?? '') }))
    .filter(({ timeMs }) => !Number.isNaN(timeMs));
  dated.sort((a, b) => a.timeMs - b.timeMs);
  const newestMs = fromNow ? nowMs : Math.min(nowMs, dated.at(-1)?.timeMs ?? nowMs);
  return dated.filter(({ timeMs }) => timeMs >= newestMs - backfillMs).map(({ item }) => item);
}

/** Of too many, the two ends of the list, since an archive may run either way. */
const endsOf = <T>(items: T[], most: number): T[] =>
  items.filter((_, at) => at < most / 2 || at >= items.length - most / 2);

/** A sitemap gives no text, so its entries have none: only their pages can be mined. */
function listingFrom(
  all: InputDocument[],
  { depth, section = '' }: Address,
  backfillMs: number,
  fault?: string,
): Listing {
  const isNews = all.some(({ publishedAt }) => publishedAt);
  const dateOf = ({ publishedAt, meta }: InputDocument): string | undefined => publishedAt ?? meta?.updatedAt;
  const inSection = all.filter(({ url }) => new URL(url!).pathname.startsWith(`${section}/`));
  // One that was only found may be the archive of 2009, or the site's fixed pages.
  const dated = recent(inSection, dateOf, backfillMs, !isNews && depth > 0);
  const undated = inSection.filter((entry) => !dateOf(entry)).reverse();
  if (dated.length + undated.length > MOST_ARTICLES)
    fault ??= `it lists ${dated.length + undated.length} articles, and only the latest ${MOST_ARTICLES} are taken`;
  const entries = [...endsOf(undated, MOST_ARTICLES - dated.length), ...dated.slice(-MOST_ARTICLES)];
  return { kind: isNews ? 'news-sitemap' : 'sitemap', entries, fault };
}

/** Lines of `lang url`, from `xhtml:link`. */
function alternatesOf({ children }: XmlElement, base: string | undefined): string {
  const lines = children.flatMap((child) => {
    if (typeof child === 'string' || !/(^|:)link$/.test(child.name) || !child.attributes.hreflang) return [];
    const [lang, url] = [languageTag(child.attributes.hreflang), webAddress(child.attributes.href, base)];
    return lang && url ? `${lang} ${url}` : [];
  });
  return lines.slice(0, MOST_ALTERNATES).join('\n');
}

async function* entriesOf(file: TextFile): AsyncGenerator<InputDocument> {
  const base = webAddress(file.name);
  for await (const element of elementsOf(file, 'url')) {
    const url = webAddress(textAt(element, 'loc'), base);
    const meta = withoutGaps({
      claimedLanguage: languageTag(textAt(element, 'news', 'publication', 'language') ?? ''),
      updatedAt: dateOrNothing(textAt(element, 'lastmod')),
      alternates: alternatesOf(element, base) || undefined,
    }) as Record<string, string>;
    const publishedAt = dateOrNothing(textAt(element, 'news', 'publication_date'));
    if (url) yield withoutGaps({ id: url, url, title: textAt(element, 'news', 'title'), publishedAt, meta });
  }
}

/** A `urlset` of the sitemaps.org protocol, with Google's extensions for news and hreflang or without. */
export async function readSitemap(file: TextFile, address: Address, backfillMs: number): Promise<Listing> {
  const { items, fault } = await readUntilFault(entriesOf(file));
  return listingFrom(items, address, backfillMs, fault);
}

/** The protocol's other form: one address a line. */
export async function readTextSitemap(file: TextFile, address: Address, backfillMs: number): Promise<Listing> {
  const urls = (await wholeText(file, limits.recordChars)).split('\n').flatMap((line) => webAddress(line) ?? []);
  return listingFrom(
    urls.map((url) => ({ id: url, url })),
    address,
    backfillMs,
  );
}

export async function readSitemapIndex(file: TextFile, _: Address, backfillMs: number): Promise<Listing> {
  const { items, fault } = await readUntilFault(elementsOf(file, 'sitemap'));
  const dateOf = (element: XmlElement): string | undefined => dateOrNothing(textAt(element, 'lastmod'));
  const current = [...recent(items, dateOf, backfillMs).reverse(), ...items.filter((element) => !dateOf(element))];
  const urls = current.flatMap((element) => webAddress(textAt(element, 'loc'), webAddress(file.name)) ?? []);
  return { kind: 'sitemap-index', found: likeliestSitemaps(urls).map((url) => ({ url, isSitemap: true })), fault };
}

const fileNameOf = (url: string): string => url.replace(/^.*?\/\/[^/]*/, '');
export const isNewsSitemap = (url: string): boolean => /news(?!letter)/i.test(fileNameOf(url));
const wordsOf = (url: string): string =>
  (
    fileNameOf(url)
      .toLowerCase()
      .match(/[a-z]+/g) ?? []
  )
    .filter((word) => !/^(sitemaps?|index|page|xml|gz|txt|php)$/.test(word))
    .join(' ');

/** Of too many, those named for news. */
export function likeliestSitemaps(all: string[]): string[] {
  const urls = [...new Set(all)].filter((url) => !NOT_ARTICLES.test(wordsOf(url)));
  const named = urls.length > MOST_SITEMAPS && urls.some(isNewsSitemap) ? urls.filter(isNewsSitemap) : urls;
  return endsOf(named, MOST_SITEMAPS);
}
