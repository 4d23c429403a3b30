export type DocumentKind = 'article' | 'post' | 'page';

/** A stretch of text, in UTF-16 code units; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** Markup over a stretch of a document's `text`. */
export interface Mark extends Span {
  type: 'link' | 'caption' | 'list-item' | 'heading';
  /** What a link points to, or the image a caption describes, named alike in both languages where that is known. */
  target?: string;
}

/** A document as users hand it over. One of `text`, `html` and `sentences` is required. */
export interface InputDocument {
  id?: string;
  kind?: DocumentKind;
  lang?: string;
  /** ISO 8601. */
  publishedAt?: string;
  title?: string;
  text?: string;
  html?: string;
  /** Text that is already split, and is not split again. */
  sentences?: string[];
  url?: string;
  author?: string;
  /** Documents with equal `link` belong together. */
  link?: string;
  marks?: Mark[];
  /** Further facts from the source, such as hreflang alternates. Open, so that a new source needs no new schema. */
  meta?: Record<string, string>;
}

/** A prepared document: it has an id, a language and plain text. */
export interface Document {
  id: string;
  kind: DocumentKind;
  /** A lower-case ISO 639 code, the two-letter one where there is one. */
  lang: string;
  /** ISO 8601, in UTC. */
  publishedAt?: string;
  title?: string;
  text: string;
  /** Each line of `text` is one sentence. */
  presplit?: boolean;
  url?: string;
  author?: string;
  link?: string;
  marks?: Mark[];
  meta?: Record<string, string>;
}
