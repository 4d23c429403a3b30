import type { Document, Span } from '../records/document.js';
import { postSentences } from '../text/post-text.js';
import { splitLines, splitSentences } from '../text/sentences.js';
import { tokenize } from '../text/tokenize.js';
import type { Inspection, LinkedPair, Place, ShownDocument, ShownPair, ShownSide, Side } from './api.js';
import type { Feed } from './feed.js';
import type { StandingOf } from './pair-store.js';

const MOST_PAIRS_SHOWN = 2000;

const wordsOf = (text: string): Span[] => tokenize(text).map(({ start, end }) => ({ start, end }));

export function withLinks(pair: ShownPair): LinkedPair {
  const words = { source: wordsOf(pair.source.text), target: wordsOf(pair.target.text) };
  const links = Array.from(pair.alignment?.matchAll(/(\d+)-(\d+)/g) ?? [], ([, i, j]): [number, number] => [+i, +j]);
  return { pair, words, links: links.filter(([i, j]) => i < words.source.length && j < words.target.length) };
}

export async function documentOf(feed: Feed, { lang, doc }: ShownSide): Promise<Document | undefined> {
  return lang === undefined || doc === undefined ? undefined : feed.document(lang, doc);
}

/** Split as mining splits, so that a label lines up with what `train` sees. */
function sentencesOf(document: Document): Span[] {
  if (document.presplit) return splitLines(document.text);
  return document.kind === 'post' ? postSentences(document) : splitSentences(document.text, document.lang);
}

/** The offsets are checked, since the document may have been corrected since it was mined. */
function placeIn(document: Document, side: ShownSide): Place | undefined {
  const field = side.field ?? 'text';
  const text = document[field] ?? '';
  const start =
    side.start !== undefined && text.startsWith(side.text, side.start) ? side.start : text.indexOf(side.text);
  return start < 0 ? undefined : { field, start, end: start + side.text.length };
}

interface Column {
  document: ShownDocument;
  places: (Place | undefined)[];
}

export function shownDocument(document: Document): ShownDocument {
  const { id, lang, title, text, url, publishedAt } = document;
  return { id, lang, title, text, url, publishedAt, sentences: sentencesOf(document) };
}

function wholeDocument(document: Document, mined: ShownSide[]): Column {
  return { document: shownDocument(document), places: mined.map((side) => placeIn(document, side)) };
}

/** Stands in for a document that is not at hand: what was mined from it, in its order, with the gaps marked. */
function excerpts(mined: ShownSide[]): Column {
  const positionOf = ({ field, start = 0 }: ShownSide): number => (field === 'title' ? -1 : start);
  const places: Place[] = [];
  let text = '';
  let before: ShownSide | undefined;
  for (const [n, side] of [...mined.entries()].sort(([, a], [, b]) => positionOf(a) - positionOf(b))) {
    if (before) text += before.field === 'title' ? '\n\n' : positionOf(side) - (before.end ?? 0) > 2 ? ' […] ' : ' ';
    places[n] = { field: 'text', start: text.length, end: text.length + side.text.length };
    text += side.text;
    before = side;
  }
  const { doc: id, lang, url, publishedAt } = mined[0];
  return { document: { id, lang, text, url, publishedAt }, places };
}

/** The pair, and then each other one that was mined from its two documents. */
export function minedWith({ store }: Feed, asked: ShownPair): ShownPair[] {
  const shares = (pair: ShownPair, side: Side): boolean =>
    asked[side].doc !== undefined && pair[side].doc === asked[side].doc && pair[side].lang === asked[side].lang;
  const pairs = new Map([[asked.id, asked]]);
  for (const { pair } of store.entries)
    if (shares(pair, 'source') && shares(pair, 'target') && !pairs.has(pair.id)) pairs.set(pair.id, pair);
  return [...pairs.values()];
}

export const remedyFor = (feed: Feed, { source }: ShownPair): string =>
  source.doc === undefined ? 'This file names no documents; JSON Lines from mine does.' : feed.remedy;

/** A pair's two documents, with everything that was mined from them. */
export async function inspect(feed: Feed, standingOf: StandingOf, asked: ShownPair): Promise<Inspection> {
  const pairs = minedWith(feed, asked).slice(0, MOST_PAIRS_SHOWN);
  const [source, target] = await Promise.all([documentOf(feed, asked.source), documentOf(feed, asked.target)]);
  const columnOf = (side: Side, document?: Document): Column => {
    const mined = pairs.map((pair) => pair[side]);
    return document ? wholeDocument(document, mined) : excerpts(mined);
  };
  const [left, right] = [columnOf('source', source), columnOf('target', target)];
  return {
    documents: { source: left.document, target: right.document },
    mined: pairs.map((pair, n) => ({
      ...withLinks(pair),
      places: { source: left.places[n], target: right.places[n] },
      standing: standingOf(pair),
    })),
    remedy: source && target ? undefined : remedyFor(feed, asked),
  };
}
