import type { InputDocument } from '../../records/document.js';
import { languageTag } from '../../text/language-tag.js';
import { parseDate } from '../fields/dates.js';
import { checkSize, withoutGaps } from '../fields/document.js';
import type { ReadOptions } from '../options.js';

interface PostParts extends Pick<InputDocument, 'id' | 'text' | 'html' | 'url' | 'author'> {
  date?: string;
  /** The service's guess or the author's default setting. Bilingual accounts rarely change it, so it is checked. */
  claimedLanguage?: string;
  /** The addresses behind shortened links. */
  urls?: (string | undefined)[];
  truncated?: boolean;
  /** The setting by which its author has opted out. */
  optOut?: string;
}

export function postFrom({
  date,
  claimedLanguage,
  urls = [],
  truncated,
  optOut,
  ...parts
}: PostParts): InputDocument[] {
  checkSize(parts);
  const meta = withoutGaps({
    claimedLanguage:
      claimedLanguage && /^(?!und|q..$|zxx|art)/.test(claimedLanguage) ? languageTag(claimedLanguage) : undefined,
    urls: [...new Set(urls.filter(Boolean))].join(' ') || undefined,
    truncated: truncated ? 'true' : undefined,
    optOut,
  }) as Record<string, string>;
  const publishedAt = date === undefined ? undefined : parseDate(date);
  return [withoutGaps({ ...parts, kind: 'post', publishedAt, meta: Object.keys(meta).length > 0 ? meta : undefined })];
}

/** Counts a record that is passed over by design. */
export function skipped(reason: string, { count }: ReadOptions): [] {
  count?.(`dropped.read.${reason}`);
  return [];
}

const optedOutAuthors = new WeakMap<object, Map<string, string>>();

/** For records that come apart from their author's settings: the opt-outs met so far in this reading, by author. */
export function optOutsIn(reading: ReadOptions): Map<string, string> {
  if (!optedOutAuthors.has(reading)) optedOutAuthors.set(reading, new Map());
  return optedOutAuthors.get(reading)!;
}

export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
