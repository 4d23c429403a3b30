import { isDeletion } from '../../../records/deletion.js';
import type { InputDocument } from '../../../records/document.js';
import { InputError } from '../../../records/errors.js';
import { isFields, stringAt } from '../../fields/document.js';
import { feedEntries } from '../../formats/feed.js';
import { jsonFeed } from '../../formats/json-feed.js';
import { parseJson } from '../../formats/json-values.js';
import { limits } from '../../limits.js';
import { documentsIn } from '../../records.js';
import { wholeText, type TextFile } from '../../text-file.js';
import { readUntilFault, webAddress, type Listing } from './listing.js';

const timeOf = ({ publishedAt }: InputDocument): number => (publishedAt ? Date.parse(publishedAt) : 0);
const oldestFirst = (entries: InputDocument[]): InputDocument[] =>
  entries.reverse().sort((a, b) => timeOf(a) - timeOf(b));

/** A truncated feed gives the entries before the cut, and its `fault`. */
export async function readFeed(file: TextFile): Promise<Listing> {
  let next: string | undefined;
  const { items, fault } = await readUntilFault(feedEntries(file, (url) => (next ??= webAddress(url))));
  return { kind: 'feed', entries: oldestFirst(items), next, fault };
}

/**
 * JSON Feed, or a site's own list of articles. The readers of files take `{"message": "Rate limit exceeded"}` for a
 * document, so here entries must be in a list, each with an address and a title or a date. The server's words are not
 * quoted, since it may repeat the key that it refuses.
 */
export async function readJsonFeed(file: TextFile): Promise<Listing> {
  const value = parseJson(await wholeText(file, limits.recordChars));
  if (isFields(value) && jsonFeed.matches(value))
    return {
      kind: 'feed',
      entries: oldestFirst(jsonFeed.convert(value, {})),
      next: webAddress(stringAt(value, 'next_url'), webAddress(file.name)),
    };
  const lists = Object.entries(isFields(value) ? value : { value }).filter(
    ([key, inner]) => typeof inner === 'object' && !/error/i.test(key),
  );
  const entries: InputDocument[] = [];
  // Each is read as a list of one, so that a part that holds no document is passed over.
  for (const [, inner] of lists) {
    for (const entry of documentsIn(Array.isArray(inner) ? inner : [inner], {}, () => {}))
      if (entry.url && (entry.title || entry.publishedAt) && !isDeletion(entry)) entries.push(entry);
  }
  if (entries.length > 0) return { kind: 'feed', entries: oldestFirst(entries) };
  throw new InputError('it is not an RSS, Atom or JSON feed, but other JSON, such as an error message');
}
