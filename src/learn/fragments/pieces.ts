import { alignWords } from '../../model/align/align-words.js';
import type { Random } from '../../model/arrays/random.js';
import { type AnalyzedText, analyzeText, textOf } from '../../model/compare/analyze.js';
import { Comparison } from '../../model/compare/comparison.js';
import { type Both, both, type Model } from '../../model/model.js';
import type { Span } from '../../records/document.js';
import type { TextPair } from '../../records/pairs.js';

const LEAST_TOKENS = 4;
const PAUSE = /^[,;:]$/;

/** A parallel stretch, and whether it began and ended its sentence. */
export interface Piece {
  texts: Both<string>;
  opens: boolean;
  closes: boolean;
}

/** The places where a pair can be cut in two with no link crossing: pauses on both sides if there are any. */
function cutsOf(model: Model, texts: Both<AnalyzedText>, random: Random): Both<number>[] {
  const [rows, columns] = texts.map(({ tokens }) => tokens.length);
  const links = alignWords(new Comparison(model, texts), { start: 0, end: rows }, { start: 0, end: columns });
  const cuts = links
    .filter(([i, j]) => Math.min(i, j, rows - i - 1, columns - j - 1) >= 2)
    .filter(([i, j]) => links.every(([k, l]) => k < i === l < j));
  const pauses = cuts.filter((cut) =>
    texts.every(({ terms, tokens }, side) => PAUSE.test(terms[tokens[cut[side]]].form)),
  );
  return pauses.length > 0 && random.chance(0.8) ? pauses : cuts;
}

function wordsOnly({ terms, tokens }: AnalyzedText, { start, end }: Span): Span {
  while (start < end && terms[tokens[start]].kind === 'symbol') start++;
  while (start < end && terms[tokens[end - 1]].kind === 'symbol') end--;
  return { start, end };
}

/** A whole sentence pair, or one half of it, without the punctuation at its edges. */
export function pieceOf(model: Model, pair: TextPair, isWhole: boolean, random: Random): Piece | undefined {
  const texts = both((side) => analyzeText(model.terms[side], pair[side]));
  const cuts = isWhole ? [] : cutsOf(model, texts, random);
  const cut = cuts.length > 0 ? random.pick(cuts) : undefined;
  const isHead = random.chance(0.5);
  const [opens, closes] = [!cut || isHead, !cut || !isHead];
  const spans = both((side) =>
    wordsOnly(texts[side], { start: opens ? 0 : cut![side], end: closes ? texts[side].tokens.length : cut![side] }),
  );
  if (spans.some(({ start, end }) => end - start < LEAST_TOKENS)) return undefined;
  return { texts: both((side) => textOf(texts[side], spans[side])), opens, closes };
}
