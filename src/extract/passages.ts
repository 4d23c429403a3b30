import type { Model } from '../model/model.js';
import type { Document, Span } from '../records/document.js';
import { type DocumentPair, type MinedPair, type PairSide, roundedScore } from '../records/pairs.js';
import { allSentencesOf, stockTestOf } from '../text/document-sentences.js';
import { pairId } from '../text/pair-id.js';
import { GAP, hasWords, isBlank, passageOf, scoreOfAll } from '../text/passage.js';
import { tokenize } from '../text/tokenize.js';
import { classifyTexts } from './classify-texts.js';
import { overlaps } from './sentences/bead.js';

const SIDES = ['source', 'target'] as const;
/** A heading or a short answer has too few words to be judged by them. Its place between two pairs speaks for it. */
const SHORT_WORDS = 4;
const SCORE_OF_SHORT = 0.97;
/** Of the sentences between two pairs, on each side. */
const MOST_BETWEEN = 6;
/** One faulty sentence spoils a passage, so among enough to compare, one that is far more doubtful than the usual ends it. */
const OUTLIER = { among: 3, leastDoubt: 0.03, times: 5 };
/** It keeps a record well within what a broker takes. */
const MOST_SENTENCES = 200;

const isShort = (text: string): boolean => tokenize(text).filter(({ kind }) => kind !== 'symbol').length <= SHORT_WORDS;
const inOrder = (pairs: readonly MinedPair[]): MinedPair[] =>
  pairs
    .filter(({ source, target }) => !source.field && !target.field)
    .sort((a, b) => a.source.start - b.source.start || a.source.end - b.source.end);

/** The sentences of a stretch of a document, cut to it. */
function sentenceFinder(document: Document): (within: Span) => Span[] {
  const all = allSentencesOf(document);
  return ({ start, end }) =>
    all
      .map((span) => ({ start: Math.max(start, span.start), end: Math.min(end, span.end) }))
      .filter((span) => span.start < span.end && hasWords(document.text.slice(span.start, span.end)))
      .map((span) => ({ ...span, start: span.end - document.text.slice(span.start, span.end).trimStart().length }))
      .map((span) => ({ ...span, end: span.start + document.text.slice(span.start, span.end).trimEnd().length }));
}

/**
 * What may join one document pair's candidate sentence pairs into passages, since `passagesAmong` will not have the documents:
 * the white space between two of them, and any sentences there that are short or that their site repeats, if both sides have as many.
 */
export function gapsBetween(model: Model, documents: DocumentPair, candidates: readonly MinedPair[]): MinedPair[] {
  const pairs = inOrder(candidates);
  if (pairs.length < 2) return [];
  const finders = SIDES.map((side) => sentenceFinder(documents[side]));
  const stockTests = SIDES.map((side) => stockTestOf(documents[side]));
  const gapAt = (spans: Span[]): MinedPair => {
    const [source, target] = SIDES.map((side, n): PairSide => {
      const { start, end } = spans[n];
      return { ...pairs[0][side], text: documents[side].text.slice(start, end), start, end };
    });
    const id = pairId(source.text, target.text);
    return { ...pairs[0], id, kind: 'passage', method: GAP, score: 1, alignment: '', source, target };
  };
  const sentenceAt = (spans: Span[]): MinedPair | undefined => {
    const gap = gapAt(spans);
    const texts = [gap.source.text, gap.target.text] as const;
    const areShort = texts.every(isShort);
    if (!areShort && !spans.some(({ start, end }, n) => stockTests[n](start, end))) return undefined;
    const { score, fault, wordLinks } = classifyTexts(model, texts);
    if (fault) return undefined;
    return { ...gap, score: roundedScore(Math.max(score, areShort ? SCORE_OF_SHORT : 0)), alignment: wordLinks() };
  };
  return pairs.flatMap((after, at) => {
    const before = pairs[at - 1];
    const between = before && SIDES.map((side) => ({ start: before[side].end, end: after[side].start }));
    if (!between?.every(({ start, end }) => start <= end)) return [];
    const [rows, columns] = between.map((span, n) => finders[n](span));
    if (rows.length !== columns.length || rows.length > MOST_BETWEEN) return [];
    const inner = rows.map((row, n) => sentenceAt([row, columns[n]]));
    if (!inner.every((one) => one !== undefined)) return [];
    const run = [before, ...inner, after];
    const blanks = run
      .slice(1)
      .map((next, n) => gapAt(SIDES.map((side) => ({ start: run[n][side].end, end: next[side].start }))));
    if (!blanks.every(isBlank)) return [];
    // It stands in for a short candidate that the rules or the threshold will drop.
    const standIn = isShort(after.source.text) && sentenceAt([after.source, after.target]);
    return [
      ...blanks.filter(({ source, target }) => source.text || target.text),
      ...inner,
      ...(standIn ? [standIn] : []),
    ];
  });
}

/** The run without the gaps at its ends, cut at its weakest sentence until each part is likely as a whole. */
function likelyParts(run: MinedPair[], threshold: number): MinedPair[][] {
  const isSentence = ({ method }: MinedPair): boolean => method !== GAP;
  const pieces = run.slice(Math.max(0, run.findIndex(isSentence)), run.findLastIndex(isSentence) + 1);
  const sentences = pieces.filter((piece) => !isBlank(piece));
  if (sentences.length < 2) return [];
  if (sentences.length <= MOST_SENTENCES && scoreOfAll(pieces) >= threshold) return [pieces];
  const weakest = sentences.reduce((a, b) => (b.score < a.score ? b : a));
  const doubt = (part: MinedPair[]): number => 1 - scoreOfAll(part);
  const at = pieces.indexOf(sentences.length > MOST_SENTENCES ? sentences[MOST_SENTENCES] : weakest);
  // The weakest goes with the part that can better bear it, but never leaves the other empty.
  const isLeft = at === 0 || (at < pieces.length - 1 && doubt(pieces.slice(0, at)) < doubt(pieces.slice(at + 1)));
  const cut = isLeft && sentences.length <= MOST_SENTENCES ? at + 1 : at;
  return [pieces.slice(0, cut), pieces.slice(cut)].flatMap((part) => likelyParts(part, threshold));
}

function withoutOutliers(run: MinedPair[]): MinedPair[][] {
  const doubts = run.flatMap(({ method, score }) => (method === GAP ? [] : 1 - score)).sort((a, b) => a - b);
  const most =
    doubts.length < OUTLIER.among ? 1 : Math.max(OUTLIER.leastDoubt, OUTLIER.times * doubts[doubts.length >> 1]);
  const parts: MinedPair[][] = [[]];
  for (const piece of run) {
    if (1 - piece.score > most && !isShort(piece.source.text)) parts.push([]);
    else parts.at(-1)!.push(piece);
  }
  return parts;
}

/** The longest runs of one document pair's chosen sentence pairs that follow one another on both sides. */
export function passagesAmong(
  sentences: readonly MinedPair[],
  gaps: readonly MinedPair[],
  threshold: number,
): MinedPair[] {
  const runs: MinedPair[][] = [];
  for (const piece of inOrder([
    ...sentences,
    ...gaps.filter(
      (gap) => isBlank(gap) || !sentences.some(({ source }) => !source.field && overlaps(source, gap.source)),
    ),
  ])) {
    const last = runs.at(-1)?.at(-1);
    if (last && SIDES.every((side) => last[side].end === piece[side].start)) runs.at(-1)!.push(piece);
    else runs.push([piece]);
  }
  return runs
    .flatMap(withoutOutliers)
    .flatMap((run) => likelyParts(run, threshold))
    .map(passageOf);
}
