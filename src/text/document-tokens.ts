import type { Document } from '../records/document.js';
import { allSentencesOf, stockTestOf } from './document-sentences.js';
import { fitsText, type PackedSentence, type PackedTokens, packTokens, sentencesIn } from './packed-tokens.js';

/** Beside the document rather than in it, so that its record stays as users know it. */
const known = new WeakMap<Document, Pick<Document, 'text' | 'title'> & { tokens: PackedTokens }>();

/** What stands before a document's text as it is mined: the title, as one more sentence, unless the text repeats it. */
export function headOf({ title, text }: Document): string {
  return title && !text.trimStart().startsWith(title.trim()) ? `${title}\n` : '';
}

/** Those that the document has been given, unless it has been edited since. */
export function keptTokensOf(document: Document): PackedTokens | undefined {
  const kept = known.get(document);
  return kept?.text === document.text && kept.title === document.title ? kept.tokens : undefined;
}

/** Gives a document the tokens that were made of it on another thread or machine. */
export function withTokens(document: Document, tokens: PackedTokens | undefined): Document {
  const { text, title } = document;
  if (tokens && fitsText(tokens, headOf(document).length + text.length)) known.set(document, { text, title, tokens });
  return document;
}

/** The tokens of the head and the text together. They are made once, and kept for as long as the document is. */
export function tokensOf(document: Document): PackedTokens {
  const kept = keptTokensOf(document);
  if (kept) return kept;
  const { text, title } = document;
  const head = headOf(document);
  const spans = allSentencesOf(document);
  const body = spans.map(({ start, end }) => ({ start: start + head.length, end: end + head.length }));
  const tokens = packTokens(head + text, [{ start: 0, end: head.length }, ...body]);
  known.set(document, { text, title, tokens });
  return tokens;
}

export interface DocumentSentence extends PackedSentence {
  isTitle: boolean;
  /** Its site has it in other articles too, so it is not mined. */
  isStock: boolean;
}

export function tokenizedSentencesOf(document: Document): DocumentSentence[] {
  const head = headOf(document).length;
  const isStock = stockTestOf(document);
  return sentencesIn(tokensOf(document)).map(({ start, end, print, tokens }) => {
    const isTitle = start < head;
    return { start, end, print, tokens, isTitle, isStock: !isTitle && isStock(start - head, end - head) };
  });
}
