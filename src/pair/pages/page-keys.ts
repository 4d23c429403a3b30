import type { Document } from '../../records/document.js';
import { neutralUrls } from '../../text/url-language.js';

export interface PageKeys {
  /** What the page is filed under. */
  own: string[];
  /** What its partner would be filed under, surest first. */
  wanted: { key: string; via: 'hreflang' | 'url' }[];
}

const MOST_ALTERNATES = 8;

/** Either page may be the one that names the other by hreflang, and either may come first. */
export function pageKeys({ id, url = id, lang, meta }: Document, otherLang: string): PageKeys {
  const neutral = neutralUrls(url, lang);
  const alternates = (meta?.alternates?.split('\n') ?? [])
    .filter((line) => line.startsWith(`${otherLang} `))
    .slice(0, MOST_ALTERNATES)
    .map((line) => neutralUrls(line.slice(otherLang.length + 1), otherLang)[0]);
  const named = [...alternates.map((address) => `is ${address}`), `names ${neutral[0]}`];
  return {
    own: [...new Set([`is ${neutral[0]}`, ...alternates.map((address) => `names ${address}`), ...neutral])],
    wanted: [
      ...named.map((key) => ({ key, via: 'hreflang' as const })),
      // The longest keys have had the least taken out.
      ...neutral.toSorted((a, b) => b.length - a.length).map((key) => ({ key, via: 'url' as const })),
    ],
  };
}

/** The name that a site's hosts share: `example` for `es.example.com`, `example.co.uk` and `example.fr`. */
export function siteOf({ id, url = id }: Document): string {
  const host = URL.canParse(url) ? new URL(url).hostname : '';
  if (!/[a-z]$/.test(host)) return host;
  return host
    .replace(/(\.(com?|org|net|gov|gob|gouv|gc|edu|ac|or|ne|go))?\.[a-z]{2}$|\.[a-z]{3,}$/, '')
    .split('.')
    .at(-1)!;
}
