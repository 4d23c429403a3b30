import { type MinedPair, type PairSide, roundedScore, type SentenceLink } from '../records/pairs.js';
import { pairId } from './pair-id.js';
import { tokenize } from './tokenize.js';

const SIDES = ['source', 'target'] as const;

/** The method of a candidate that lies between two sentence pairs, and goes out only inside a passage. */
export const GAP = 'gap';

export const hasWords = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);

/** It is white space, a list's bullets or the like. */
export const isBlank = ({ source, target }: MinedPair): boolean => !hasWords(source.text + target.text);

const linksOf = (alignment: string): number[][] =>
  Array.from(alignment.matchAll(/(\d+)-(\d+)/g), ([, i, j]) => [Number(i), Number(j)]);

/** The probability that all are parallel. */
export const scoreOfAll = (pairs: readonly MinedPair[]): number => pairs.reduce((all, { score }) => all * score, 1);

/** Joins pieces that each begin where the last ends: sentence pairs, and the blanks between them. */
export function passageOf(pieces: readonly MinedPair[]): MinedPair {
  const [texts, tokens] = [
    { source: '', target: '' },
    { source: 0, target: 0 },
  ];
  const sentences: SentenceLink[] = [];
  const links: string[] = [];
  for (const piece of pieces) {
    const [source, target] = SIDES.map((side) => ({
      start: texts[side].length,
      end: (texts[side] += piece[side].text).length,
    }));
    if (!isBlank(piece)) sentences.push({ source, target, score: piece.score });
    for (const [i, j] of linksOf(piece.alignment)) links.push(`${i + tokens.source}-${j + tokens.target}`);
    for (const side of SIDES) tokens[side] += tokenize(piece[side].text).length;
  }
  const [first, last] = [pieces[0], pieces.at(-1)!];
  const [source, target] = SIDES.map((side): PairSide => ({ ...first[side], text: texts[side], end: last[side].end }));
  const flags = [...new Set(pieces.flatMap((piece) => piece.flags ?? []))];
  return {
    ...first,
    id: pairId(source.text, target.text),
    kind: 'passage',
    score: roundedScore(scoreOfAll(pieces)),
    alignment: links.join(' '),
    ...(flags.length > 0 && { flags }),
    source,
    target,
    sentences,
  };
}

/** A record's `sentences` from any file: a list, or in a shard its JSON text. Nothing if they are not sound. */
export function sentenceLinksOf(given: unknown): SentenceLink[] | undefined {
  try {
    const links = (typeof given === 'string' ? JSON.parse(given) : given) as SentenceLink[] | undefined;
    return links?.every((link) => SIDES.every((side) => link[side].start <= link[side].end)) ? links : undefined;
  } catch {
    return undefined;
  }
}

/** The sentence pairs of a passage; nothing for any other pair. Past a mask, their places in the document are approximate. */
export function sentencesIn(passage: Pick<MinedPair, 'source' | 'target'> & Partial<MinedPair>): MinedPair[] {
  const { sentences: given, alignment, ...rest } = passage;
  const sentences = given && sentenceLinksOf(given);
  if (!sentences) return [];
  const links = linksOf(String(alignment));
  const starts = SIDES.map((side) => tokenize(passage[side].text).map(({ start }) => start));
  return sentences.map((link) => {
    const [source, target] = SIDES.map((side): PairSide => {
      const [{ text, start: origin }, { start, end }] = [passage[side], link[side]];
      return { ...passage[side], text: text.slice(start, end), start: origin + start, end: origin + end };
    });
    const [[i0, i1], [j0, j1]] = SIDES.map((side, n) =>
      [link[side].start, link[side].end].map((place) => starts[n].findLastIndex((start) => start < place) + 1),
    );
    const own = links.flatMap(([i, j]) => (i0 <= i && i < i1 && j0 <= j && j < j1 ? `${i - i0}-${j - j0}` : []));
    const id = pairId(source.text, target.text);
    return {
      ...(rest as MinedPair),
      id,
      kind: 'sentence',
      score: link.score,
      alignment: own.join(' '),
      source,
      target,
    };
  });
}
