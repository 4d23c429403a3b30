import type { Features } from './evidence.js';

/** The word pieces of a text, without its punctuation. There is at least one. */
export interface EncodedText {
  /** Each has length 1. */
  vectors: Float32Array[];
  /** How many characters each piece has. */
  lengths: number[];
}

/** The mean of an encoder's best cosines between unrelated sentences, and between translations. */
export interface CosineScale {
  chance: number;
  matched: number;
}

/** A piece's best match on the other side. Similarities are 0 at the level of chance, and 1 at that of translations. */
interface Match {
  similarity: number;
  /** How far it stands above the piece's mean similarity to the other side. */
  contrast: number;
  /** How much better another piece matches the same partner. An added word has only a partner that is taken. */
  margin: number;
  /** The piece's length over its text's mean, since long pieces carry more of the meaning than endings do. */
  weight: number;
}

const WEAK_SIMILARITY = 0.6;
const FULL_SIMILARITY = 0.7;
const WEAK_CONTRAST = 0.6;
const WIDE_MARGIN = 0.15;
const EDGE_PIECES = 2;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const mean = (values: number[]): number => sum(values) / values.length;
const largest = (values: number[]): number => Math.max(...values);
const transposed = (rows: number[][]): number[][] => rows[0].map((_, column) => rows.map((row) => row[column]));

/** The largest sum of neighbouring values, so that one good piece does not hide an unmatched phrase. */
function worstRun(values: number[]): number {
  let run = 0;
  return largest(values.map((value) => (run = Math.max(0, run + value))));
}

function cosine(a: Float32Array, b: Float32Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total;
}

function cosinesOf(source: EncodedText, target: EncodedText): number[][] {
  return source.vectors.map((a) => target.vectors.map((b) => cosine(a, b)));
}

/** The mean of each piece's best cosine to the other side, over both sides. */
export function meanBestCosine(source: EncodedText, target: EncodedText): number {
  const rows = cosinesOf(source, target);
  return mean([rows, transposed(rows)].map((side) => mean(side.map(largest))));
}

function matchesOf(rows: number[][], columns: number[][], { lengths }: EncodedText): Match[] {
  const [partnersBest, meanLength] = [columns.map(largest), mean(lengths)];
  return rows.map((row, at) => {
    const similarity = largest(row);
    const margin = partnersBest[row.indexOf(similarity)] - similarity;
    return { similarity, contrast: similarity - mean(row), margin, weight: lengths[at] / meanLength };
  });
}

/** What one side has that the other lacks. Counts and sums grow with the text, so their logarithms are taken. */
function measuresOf(matches: Match[]): Features {
  const each = (valueOf: (match: Match) => number): number[] => matches.map(valueOf);
  const margins = each(({ margin }) => margin);
  return {
    shortfall: Math.log1p(sum(each(({ similarity }) => Math.max(0, FULL_SIMILARITY - similarity)))),
    weakRun: Math.log1p(worstRun(each(({ similarity, weight }) => (WEAK_SIMILARITY - similarity) * weight))),
    flatRun: Math.log1p(worstRun(each(({ contrast }) => WEAK_CONTRAST - contrast))),
    mutualShare: mean(each(({ margin, weight }) => (margin === 0 ? weight : 0))),
    oneSided: Math.log1p(margins.filter((margin) => margin > 0).length),
    margin: mean(each(({ margin, weight }) => margin * weight)),
    marginRun: Math.log1p(worstRun(margins.map((margin) => margin - WIDE_MARGIN))),
    widestMargin: largest(margins),
    edgeMargin: Math.max(mean(margins.slice(0, EDGE_PIECES)), mean(margins.slice(-EDGE_PIECES))),
  };
}

/** What an encoder's vectors say of whether two texts translate each other. It is the same for either order. */
export function encoderEvidenceOf(source: EncodedText, target: EncodedText, scale: CosineScale): Features {
  const range = scale.matched - scale.chance;
  const rows = cosinesOf(source, target).map((row) => row.map((value) => (value - scale.chance) / range));
  const columns = transposed(rows);
  const [a, b] = [matchesOf(rows, columns, source), matchesOf(columns, rows, target)].map(measuresOf);
  const most = (name: string): number => Math.max(a[name], b[name]);
  return {
    background: mean(rows.map(mean)),
    leastShortfall: Math.min(a.shortfall, b.shortfall),
    mostWeakRun: most('weakRun'),
    mostFlatRun: most('flatRun'),
    mostMutualShare: most('mutualShare'),
    mostOneSided: most('oneSided'),
    mostMargin: most('margin'),
    mostMarginRun: most('marginRun'),
    widestMargin: most('widestMargin'),
    edgeMargin: most('edgeMargin'),
  };
}
