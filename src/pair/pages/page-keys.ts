import type { Document } from '../../records/document.js';
import { neutralUrls } from '../../text/url-language.js';

type Via = 'hreflang' | 'url';

export interface PageKeys {
  /** What the page is filed under, its very address first. */
  own: string[];
  /** What its partner would be filed under, surest first. */
  wanted: { key: string; via: Via }[];
}

export interface Found<T> {
  partner: T;
  via: Via;
}

const MOST_ALTERNATES = 8;
const MARK_CHARACTERS = 40;

/** What it costs to hold, in characters. */
export const weightOf = ({ text, marks = [], meta }: Document): number =>
  text.length + (meta?.structure?.length ?? 0) + (meta?.alternates?.length ?? 0) + MARK_CHARACTERS * marks.length;

/** An article's. Its id counts only if that is its address: `es1` and `en1`, or two feeds' `feed#1`, may be any two. */
export const addressOf = ({ id, url = id.includes('#') ? '' : id }: Document): string | undefined =>
  /^(https?|file):\/\//i.test(url) ? url : undefined;

/** The addresses that its hreflang gives for a language. */
export const alternatesOf = ({ meta }: Document, lang: string): string[] =>
  (meta?.alternates?.split('\n') ?? [])
    .filter((line) => line.startsWith(`${lang} `))
    .slice(0, MOST_ALTERNATES)
    .map((line) => line.slice(lang.length + 1));

/** Either page may be the one that names the other by hreflang, and either may come first. */
export function pageKeys(document: Document, otherLang: string): PageKeys {
  const { id, url = id, lang } = document;
  const neutral = neutralUrls(url, lang);
  // A feed's link may add a query to the address by which hreflang names the page itself.
  const plain = alternatesOf(document, lang).filter((address) => url.startsWith(`${address}?`));
  const itself = [neutral[0], ...plain.map((address) => neutralUrls(address, lang)[0])];
  const alternates = alternatesOf(document, otherLang).map((address) => neutralUrls(address, otherLang)[0]);
  const named = [...alternates.map((address) => `is ${address}`), ...itself.map((address) => `names ${address}`)];
  const own = [...itself.map((address) => `is ${address}`), ...alternates.map((address) => `names ${address}`)];
  return {
    own: [...new Set([...own, ...neutral])],
    wanted: [
      ...named.map((key) => ({ key, via: 'hreflang' as const })),
      // The longest keys have had the least taken out.
      ...neutral.toSorted((a, b) => b.length - a.length).map((key) => ({ key, via: 'url' as const })),
    ],
  };
}

/** Up to `most` of those that are filed under the wanted keys. */
export function partnersBy<T>(wanted: PageKeys['wanted'], filedUnder: (key: string) => T[], most: number): Found<T>[] {
  const found: Found<T>[] = [];
  for (const { key, via } of wanted) {
    // A looser reading of the address counts only where a closer one found nothing.
    if (found.at(-1)?.via === 'url') break;
    for (const partner of filedUnder(key))
      if (found.length < most && !found.some((other) => other.partner === partner)) found.push({ partner, via });
  }
  return found;
}

/** The name that a site's hosts share: `example` for `es.example.com`, `example.co.uk` and `example.fr`. */
export function siteOf(address: string): string {
  const host = URL.parse(address)?.hostname ?? '';
  if (!/[a-z]$/.test(host)) return host;
  return host
    .replace(/(\.(com?|org|net|gov|gob|gouv|gc|edu|ac|or|ne|go))?\.[a-z]{2}$|\.[a-z]{3,}$/, '')
    .split('.')
    .at(-1)!;
}
