import type { InputDocument } from '../../records/document.js';
import { decodeBuffer } from '../bytes/decode.js';
import { alternatesIn, charsetOf } from '../formats/http-message.js';
import { withoutGaps } from '../fields/document.js';
import { fromHtml } from '../html/from-html.js';
import { FetchError } from './fetch-error.js';
import type { Fetched } from './http.js';
import { standInFor } from './stand-in-pages.js';

const refused = (message: string): FetchError => new FetchError(message, false, { cause: 'not-the-article' });

/** An answer's HTML; undefined if it is of another type. */
export function htmlOf(page: Fetched): string | undefined {
  const type = page.header('content-type');
  if (type !== undefined && !/html/i.test(type)) return undefined;
  return decodeBuffer(page.body, { declared: charsetOf(type) });
}

/** An entry with the main text of its page, unless the feed gave more. Throws if the page is not the entry's article. */
export function withArticle(entry: InputDocument, page: Fetched, html: string | undefined): InputDocument {
  if (html === undefined) throw refused(`it is ${page.header('content-type')!.slice(0, 60)}, not a web page`);
  // Errors are often sent under the site's usual Content-Type, or none.
  if (/^\s*(\{\s*["}]|\[\s*[{"\]])/.test(html)) throw refused('it is JSON, not a web page');
  if (!/<[a-z]/i.test(html)) throw refused('it is plain text, not a web page');
  const own = entry.html ? fromHtml(entry) : entry;
  // The feed's own opt-out covers only what the feed says.
  const { optOut, ...facts } = entry.meta ?? {};
  const alternates = [facts.alternates, alternatesIn(page.header('link') ?? '', page.url)].filter(Boolean).join('\n');
  const meta = { ...facts, ...(alternates && { alternates }) };
  // Without the entry's title, so that the page's own can be compared with it.
  const read = fromHtml({ ...entry, url: page.url, title: undefined, text: own.text, html, meta });
  if (!read.text?.trim()) throw refused('its page has no text');
  if (read.text.length < (own.text?.length ?? 0))
    return { ...own, meta: withoutGaps({ ...own.meta, alternates: read.meta?.alternates }) as Record<string, string> };
  const isMarked = /isAccessibleForFree"?\s*:\s*"?false|<input[^<>]{0,300}type=.?password/i.test(html);
  const isDiverted = page.url !== entry.url && /consent|cookie|login|signin|subscri|paywall/i.test(page.url);
  const standIn = standInFor(own, read, isMarked || isDiverted);
  if (standIn) throw refused(`its page is ${standIn}`);
  return { ...read, url: entry.url, title: (optOut ? undefined : entry.title) ?? read.title };
}
