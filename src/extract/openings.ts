import type { Document } from '../records/document.js';
import { type DocumentPair, type MinedPair, type PairSide, roundedScore } from '../records/pairs.js';
import { pairId } from '../text/pair-id.js';
import { splitLines, splitSentences } from '../text/sentences.js';

const LONGEST_OPENING = 1000;

function openingOf({ id, lang, title, text, presplit, url, publishedAt }: Document): PairSide {
  const head = (title ?? text).slice(0, LONGEST_OPENING);
  const [first] = title || presplit ? splitLines(head) : splitSentences(head, lang);
  const { start, end } = first ?? { start: 0, end: head.length };
  return {
    doc: id,
    lang,
    text: head.slice(start, end),
    start,
    end,
    url,
    publishedAt,
    ...(title && { field: 'title' }),
  };
}

/** Shows two documents that were dropped whole, by the title or else the first sentence of each. */
export function openingsOf(documents: DocumentPair, model: string): MinedPair {
  const [source, target] = [documents.source, documents.target].map(openingOf);
  return {
    ...{ id: pairId(source.text, target.text), kind: 'sentence', method: 'openings', alignment: '' },
    ...{ score: roundedScore(documents.score), model, origin: documents.source.kind, source, target },
  };
}
