import { Readable } from 'node:stream';
import type { InputDocument } from '../../records/document.js';
import { InputError, messageOf } from '../../records/errors.js';
import { noCount } from '../../records/tally.js';
import { ByteReader } from '../bytes/byte-reader.js';
import { decodeBuffer } from '../bytes/decode.js';
import { charsetOf } from '../formats/http-message.js';
import { fromHtml } from '../html/from-html.js';
import { readFile } from '../read.js';
import { asText, rootElementOf } from '../text-file.js';
import { FetchError, type Fetched } from './http.js';

/** A feed's entries, oldest first. A truncated feed gives the entries before the cut, and its `fault`. */
export async function entriesOf(
  feed: Fetched,
  languages: string[],
): Promise<{ entries: InputDocument[]; fault?: string }> {
  const hints = { declared: charsetOf(feed.header('content-type')), languages };
  const file = await asText({ name: feed.url, reader: new ByteReader(Readable.from([feed.body])) }, hints);
  if (!/^(rss|(atom:)?feed|rdf:rdf)$/.test(rootElementOf(file) ?? '') && !/^\s*\{/.test(file.head)) {
    throw new InputError('it is not an RSS, Atom or JSON feed; give the address of the feed, not of the site');
  }
  const entries: InputDocument[] = [];
  let fault: string | undefined;
  try {
    for await (const entry of readFile(file, { count: noCount, report: ({ reason }) => (fault = reason) }))
      entries.push(entry);
  } catch (error) {
    fault = messageOf(error);
  }
  const timeOf = ({ publishedAt }: InputDocument): number => (publishedAt ? Date.parse(publishedAt) : 0);
  return { entries: entries.reverse().sort((a, b) => timeOf(a) - timeOf(b)), fault };
}

/** An entry with the main text of its page, unless a paywall or consent page leaves less than the feed gave. */
export async function withArticle(entry: InputDocument, page: Fetched, languages: string[]): Promise<InputDocument> {
  const type = page.header('content-type');
  if (type !== undefined && !/html/i.test(type))
    throw new FetchError(`it is ${type.slice(0, 60)}, not a web page`, false);
  const html = decodeBuffer(page.body, { declared: charsetOf(type), languages });
  const own = entry.html ? await fromHtml(entry) : entry;
  const article = await fromHtml({ ...entry, html });
  return article.text!.length >= (own.text?.length ?? 0) ? article : own;
}
