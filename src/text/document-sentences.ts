import type { Document, Span } from '../records/document.js';
import { postSentences } from './post-text.js';
import { splitLines, splitSentences } from './sentences.js';
import { headlineOf, repeatedIn } from './site-text.js';

/** A sentence is the site's stock text if this share of it is repeated. */
const REPEATED_SHARE = 0.85;
const SHORTEST_HEADLINE = 15;
/** What may follow a headline that is glued to the first sentence: anything that could begin one. */
const NEW_SENTENCE = /^\s*(?=["“«¿¡([]?[\p{Lu}\p{N}])|^\s+(?=\p{Lo})/u;

/** A page's text often opens with its headline, with no stop or line break after it. */
function withHeadlineApart(sentences: Span[], { title, text }: Document): Span[] {
  const [first] = sentences;
  if (!title || !first) return sentences;
  const headline = [title.trim(), headlineOf(title)].find((some) => text.startsWith(some, first.start)) ?? '';
  const end = first.start + headline.length;
  const gap = headline.length >= SHORTEST_HEADLINE && end < first.end && NEW_SENTENCE.exec(text.slice(end, end + 8));
  if (!gap) return sentences;
  return [{ start: first.start, end }, { start: end + gap[0].length, end: first.end }, ...sentences.slice(1)];
}

export function allSentencesOf(document: Document): Span[] {
  const { text, lang, presplit, kind } = document;
  if (presplit) return splitLines(text);
  return kind === 'post' ? postSentences(document) : withHeadlineApart(splitSentences(text, lang), document);
}

/** Tells the sentences of a document's text that are its site's stock text. */
export function stockTestOf(document: Document): (start: number, end: number) => boolean {
  const repeated = repeatedIn(document, 'text');
  return (start, end) => {
    let covered = 0;
    for (const piece of repeated) covered += Math.max(0, Math.min(end, piece.end + 2) - Math.max(start, piece.start));
    return covered >= REPEATED_SHARE * (end - start);
  };
}
