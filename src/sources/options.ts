import type { DocumentKind } from '../records/document.js';
import type { Count } from '../records/tally.js';

export const fieldNames = [
  'id',
  'kind',
  'lang',
  'publishedAt',
  'title',
  'text',
  'html',
  'sentences',
  'url',
  'author',
  'link',
] as const;
export type FieldName = (typeof fieldNames)[number];

export type DateOrder = 'dmy' | 'mdy';

/** What a reader needs to be told only where a file does not say it. */
export interface ReadOptions {
  /** The languages being mined. They choose which interwiki links are kept. */
  languages?: string[];
  /** The column or JSON path (`body.text`) that holds a field, where it has none of the usual names. */
  fields?: Partial<Record<FieldName, string>>;
  /** The code page of files that are neither UTF-8 nor UTF-16. */
  encoding?: string;
  dateOrder?: DateOrder;
  /** The kind of the documents that name none. */
  kind?: DocumentKind;
  /** Counts records skipped by design, such as retweets and images, as `dropped.read.<reason>`. */
  count?: Count;
  /** Told each time more bytes of a file have been read, for a progress bar. */
  onBytes?: (bytes: number) => void;
}
