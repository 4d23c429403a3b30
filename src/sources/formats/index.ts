import type { ReadOptions } from '../options.js';
import { extensionOf, isBinary, isJson, isParquet, rootElementOf, type TextFile } from '../text-file.js';
import type { Reader } from './format.js';
import { isSentenceList } from './sentence-list.js';
import { findHeader, isTable } from './table-header.js';

interface Format {
  matches(file: TextFile, options: ReadOptions): boolean;
  /** Loaded when first met, so that no run pays for the libraries of formats it does not read. */
  load(): Promise<{ read: Reader }>;
}

const rootIs = (names: RegExp) => (file: TextFile) => names.test(rootElementOf(file) ?? '');

const isHtml = (file: TextFile): boolean =>
  rootIs(/^(html|head|body|meta|title|link|script|style|div|p|h[1-6]|article|section|main|table|span|a|ul)$/)(file) ||
  /^[^<]{0,200}<!doctype html/i.test(file.head) ||
  /^x?html?$/.test(extensionOf(file.name));

const endsIn = (file: TextFile, endings: RegExp): boolean => !isBinary(file) && endings.test(extensionOf(file.name));

const isSubtitles = (file: TextFile): boolean =>
  endsIn(file, /^(srt|vtt|sbv|ass|ssa)$/) ||
  /^\s*(WEBVTT|\[Script Info\]|\{\d+\}\{\d+\}|(\d+\s+)?\d\d?:\d\d:\d\d[.,]\d+ ?(-->|,\d))/.test(file.head);

/** Office files are the only zips that are not unpacked. */
const isPrint = ({ head }: TextFile): boolean =>
  head.startsWith('PK\x03\x04') || (/^[^]{0,1024}?^%PDF-\d/m.test(head.slice(0, 1100)) && !head.startsWith('{'));

/** The first format that matches a file's content reads it. */
export const formats: Format[] = [
  { matches: ({ head }) => /^\s*WARC\/\d/.test(head), load: () => import('./warc.js') },
  { matches: isPrint, load: () => import('./print.js') },
  { matches: isSubtitles, load: () => import('./subtitles.js') },
  { matches: (file) => endsIn(file, /^(md|mdx|markdown|qmd|rmd)$/), load: () => import('./markdown.js') },
  { matches: isParquet, load: () => import('./parquet.js') },
  { matches: rootIs(/^(rss|(atom:)?feed|rdf:rdf)$/), load: () => import('./feed.js') },
  { matches: rootIs(/^(docs?|gwcorpus)$/), load: () => import('./gigaword.js') },
  { matches: rootIs(/^tmx$/), load: () => import('./tmx.js') },
  { matches: (file) => !isBinary(file) && isJson(file), load: () => import('./json.js') },
  { matches: isHtml, load: () => import('./html.js') },
  {
    matches: (file, { fields }) => isSentenceList(file) && !findHeader(file, fields),
    load: () => import('./sentence-list.js'),
  },
  { matches: (file, options) => !isBinary(file) && isTable(file, options), load: () => import('./table.js') },
  { matches: (file) => !isBinary(file) && !rootElementOf(file), load: () => import('./text.js') },
];
