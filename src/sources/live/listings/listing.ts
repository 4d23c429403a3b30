import type { InputDocument } from '../../../records/document.js';
import { messageOf } from '../../../records/errors.js';

/** A source that a site, an OPML list or a sitemap index names. */
export interface Found {
  url: string;
  /** It may turn out to be a site, whose feeds are then looked for. */
  mayBeSite?: boolean;
  isSitemap?: boolean;
}

/** One address to poll: from the config, or found through one that is. */
export interface Address extends Found {
  lang?: string;
  pollSeconds: number;
  fetchArticles: boolean;
  /** The host that the operator named, which may be private. */
  trustedHost?: string;
  /** How many lists lie between the config and it. */
  depth: number;
  /** Set on all that was found from a site's page: the path of that page's part of the site, empty for the whole. */
  section?: string;
}

/** A site's sections share its sitemaps, and each takes its own articles from them, so each polls them for itself. */
export const scopeOf = ({ isSitemap, section }: Address): string => (isSitemap && section ? ` for ${section}/` : '');

/** What an address answered with: entries, oldest first, or further addresses. */
export interface Listing {
  kind: 'feed' | 'news-sitemap' | 'sitemap' | 'sitemap-index' | 'opml' | 'site';
  entries?: InputDocument[];
  found?: Found[];
  /** A feed's page of older entries. */
  next?: string;
  /** Why it is incomplete. */
  fault?: string;
}

export function webAddress(href: string | undefined, base?: string): string | undefined {
  const url = href?.trim() && URL.canParse(href.trim(), base) ? new URL(href.trim(), base) : undefined;
  return url && /^https?:$/.test(url.protocol) ? url.href.replace(/#.*/, '') : undefined;
}

/** All that a reader gives before it fails, and the reason if it does. */
export async function readUntilFault<T>(items: AsyncIterable<T>): Promise<{ items: T[]; fault?: string }> {
  const read: T[] = [];
  try {
    for await (const item of items) read.push(item);
    return { items: read };
  } catch (error) {
    return { items: read, fault: messageOf(error) };
  }
}
