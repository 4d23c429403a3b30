import { clamp } from '../../../model/arrays/numeric.js';
import { placesOf } from '../../../model/learners/weights.js';
import { type Both, both, otherSide, type Side, SIDES } from '../../../model/model.js';
import { holds, type SpanPair } from '../fragment.js';
import { CONTENT, STOP_WORD, SYMBOL } from '../words.js';
import type { Beliefs } from './beliefs.js';

/** -1 is a fragment's start and 1 its end: the way that leads out of it. */
export type Edge = -1 | 1;

/** Features of where one side stops: sums over the tokens taken in, and then what stands at the edge. */
const SUMMED = [
  'tokens',
  'symbols',
  'commas',
  'stopWords',
  'bilingual',
  'bilingualLogit',
  'posterior',
  'linkedInformation',
  'missed',
  'missedStopWords',
] as const;
export const SIDE_FEATURES = [
  ...SUMMED,
  'atSentenceEdge',
  'besideSymbol',
  'besideComma',
  'insideWord',
  'onStopWord',
  'besideStopWord',
  'onLink',
  'besideLink',
  'splitsName',
  'besideBilingual',
  'cohesion',
  'opening',
  'closing',
] as const;
/** Features of where both do: sums over the links that are kept, and then the rest. */
const KEPT = ['keptPosterior', 'keptInformation', 'keptStopWords'] as const;
export const CORNER_FEATURES = [
  ...KEPT,
  'lengthError',
  'lengthDifference',
  'overhangs',
  'contentOverhangs',
  'cornerLinked',
  'bothAtSentenceEdge',
  'bothBesideSymbol',
  'sameClass',
] as const;
const [SIDE, CORNER] = [placesOf(SIDE_FEATURES), placesOf(CORNER_FEATURES)];
/** How many tokens an edge may move in either direction. */
const REACH = 7;
const LEAST_TOKENS = 2;
const SURE_LINK = 0.4;

/** The ways to place one edge of a fragment on both sides, with the other edge fixed. */
export interface EdgeOptions {
  /** The token that would be outermost, from the innermost choice outwards. Punctuation never is. */
  tokens: Both<number[]>;
  sideFeatures: Both<Float32Array>;
  /** By source choice and then target choice. */
  cornerFeatures: Float32Array;
}

export function outermost(spans: SpanPair, side: Side, edge: Edge): number {
  return edge < 0 ? spans[side].start : spans[side].end - 1;
}

interface SideOptions {
  tokens: number[];
  features: Float32Array;
  /** For each choice: its length, and the tokens and content words beyond its outermost sure link. */
  characters: number[];
  overhangs: number[];
  contentOverhangs: number[];
  isAtSentenceEdge: boolean[];
  isBesideSymbol: boolean[];
}

function sideOptions({ unmined, region, sides }: Beliefs, spans: SpanPair, side: Side, edge: Edge): SideOptions {
  const words = unmined.words[side];
  const { classes, sentenceOf } = words;
  const { bilingual, reliabilities, information, partners, posteriors, strengths } = sides[side];
  const { start } = region[side];
  const far = outermost(spans, side, edge < 0 ? 1 : -1);
  const length = spans[side].end - spans[side].start;
  const width = SIDE_FEATURES.length;
  const features = new Float32Array((2 * REACH + 1) * width);
  const options: SideOptions = {
    tokens: [],
    features,
    characters: [],
    overhangs: [],
    contentOverhangs: [],
    isAtSentenceEdge: [],
    isBesideSymbol: [],
  };
  const sums = new Float32Array(SUMMED.length);
  let [overhang, contentOverhang] = [0, 0];
  for (let token = far, taken = 1; taken <= length + REACH && holds(region[side], token); token += edge, taken++) {
    const at = token - start;
    const kind = classes[token];
    const isLinked = posteriors[at] > SURE_LINK && holds(spans[otherSide(side)], partners[at]) && kind !== SYMBOL;
    overhang = isLinked ? 0 : overhang + Number(kind !== SYMBOL);
    contentOverhang = isLinked ? 0 : contentOverhang + Number(kind > STOP_WORD);
    if (taken < Math.max(length - REACH, Math.min(LEAST_TOKENS, length))) continue;
    const miss = reliabilities[at] * (1 - strengths[at]);
    sums[SIDE.tokens]++;
    sums[SIDE.symbols] += Number(kind === SYMBOL);
    sums[SIDE.commas] += Number(kind === SYMBOL && isPause(words.form(token))) * (1 - posteriors[at]);
    sums[SIDE.stopWords] += Number(kind === STOP_WORD);
    sums[SIDE.bilingual] += bilingual[at];
    sums[SIDE.bilingualLogit] += clamp(Math.log((bilingual[at] + 1e-3) / (1.001 - bilingual[at])), -6, 6) / 3;
    sums[SIDE.posterior] += posteriors[at];
    sums[SIDE.linkedInformation] += (strengths[at] * information[at]) / 3;
    sums[kind > STOP_WORD ? SIDE.missed : SIDE.missedStopWords] += miss;
    if (kind === SYMBOL) continue;
    const next = token + edge;
    let nextWord = next;
    while (sentenceOf[nextWord] === sentenceOf[token] && classes[nextWord] === SYMBOL) nextWord += edge;
    const isAtEdge = sentenceOf[nextWord] !== sentenceOf[token];
    const isInside = !isAtEdge && holds(region[side], nextWord);
    const isBesideSymbol = !isAtEdge && nextWord !== next;
    const isBesideWord = !isAtEdge && !isBesideSymbol;
    const later = Math.max(token, next);
    const to = options.tokens.length * width;
    features.set(sums, to);
    features[to + SIDE.atSentenceEdge] = Number(isAtEdge);
    features[to + SIDE.besideSymbol] = Number(isBesideSymbol);
    features[to + SIDE.besideComma] = Number(isBesideSymbol && isPause(words.form(next)));
    features[to + SIDE.insideWord] = Number(
      isBesideSymbol &&
        nextWord === next + edge &&
        words.isAttached(later) &&
        words.isAttached(later + edge) &&
        !isPause(words.form(next)),
    );
    features[to + SIDE.onStopWord] = Number(kind === STOP_WORD);
    features[to + SIDE.besideStopWord] = Number(!isAtEdge && classes[nextWord] === STOP_WORD);
    features[to + SIDE.onLink] = posteriors[at];
    features[to + SIDE.besideLink] = isInside ? posteriors[nextWord - start] : 0;
    features[to + SIDE.splitsName] = Number(isBesideWord && words.isCapitalised(token) && words.isCapitalised(next));
    features[to + SIDE.besideBilingual] = isInside ? bilingual[nextWord - start] : 0;
    features[to + SIDE.cohesion] = isBesideWord ? clamp(words.cohesion(later), -4, 6) / 2 : 0;
    features[to + SIDE.opening] = edge < 0 || isBesideWord ? clamp(words.opening(later), -5, 5) / 2 : 0;
    features[to + SIDE.closing] =
      (edge > 0 && sentenceOf[next] === sentenceOf[token]) || isBesideWord ? clamp(words.closing(later), -5, 3) / 2 : 0;
    options.tokens.push(token);
    options.characters.push(words.characters(Math.min(token, far), Math.max(token, far) + 1));
    options.overhangs.push(overhang);
    options.contentOverhangs.push(contentOverhang);
    options.isAtSentenceEdge.push(isAtEdge);
    options.isBesideSymbol.push(isBesideSymbol);
  }
  return options;
}

function isPause(form: string): boolean {
  return form === ',' || form === ';' || form === ':';
}

/** The first choice that takes a token in: -1 if it lies past the fixed edge, and the number of choices if none does. */
function firstTaking(choices: number[], token: number, far: number, edge: Edge): number {
  if ((token - far) * edge < 0) return -1;
  let choice = 0;
  while (choice < choices.length && (token - choices[choice]) * edge > 0) choice++;
  return choice;
}

export function edgeOptions(beliefs: Beliefs, spans: SpanPair, edge: Edge): EdgeOptions {
  const { unmined, region, sides } = beliefs;
  const [source, target] = both((side) => sideOptions(beliefs, spans, side, edge));
  const tokens: Both<number[]> = [source.tokens, target.tokens];
  const [rows, columns, width] = [source.tokens.length, target.tokens.length, CORNER_FEATURES.length];
  const features = new Float32Array(rows * columns * width);
  const far = both((side) => outermost(spans, side, edge < 0 ? 1 : -1));
  // A link is noted at the first corner that keeps both its ends, and summed from there outwards.
  for (const side of SIDES) {
    const { partners, posteriors, strengths, information } = sides[side];
    const other = otherSide(side);
    for (let at = 0; at < partners.length; at++) {
      const token = region[side].start + at;
      const own = partners[at] < 0 ? -1 : firstTaking(tokens[side], token, far[side], edge);
      if (own < 0 || own === tokens[side].length) continue;
      const partner = firstTaking(tokens[other], partners[at], far[other], edge);
      if (partner < 0 || partner === tokens[other].length) continue;
      const to = (side === 0 ? own * columns + partner : partner * columns + own) * width;
      features[to + CORNER.keptPosterior] += posteriors[at];
      if (unmined.words[side].classes[token] > STOP_WORD)
        features[to + CORNER.keptInformation] += (strengths[at] * information[at]) / 3;
      else features[to + CORNER.keptStopWords] += strengths[at];
    }
  }
  const ratio = unmined.bitext.ratios.characters;
  for (let row = 0, to = 0; row < rows; row++) {
    const i = source.tokens[row];
    const expected = source.characters[row] * ratio;
    for (let column = 0; column < columns; column++, to += width) {
      const j = target.tokens[column];
      for (let at = to; at < to + KEPT.length; at++) {
        if (row > 0) features[at] += features[at - columns * width];
        if (column > 0) features[at] += features[at - width] - (row > 0 ? features[at - (columns + 1) * width] : 0);
      }
      const error = lengthError(expected, target.characters[column]);
      const kind = unmined.words[0].classes[i];
      features[to + CORNER.lengthError] = Math.min(4, error * error);
      features[to + CORNER.lengthDifference] = error;
      features[to + CORNER.overhangs] = Math.min(4, Math.abs(source.overhangs[row] - target.overhangs[column])) / 2;
      features[to + CORNER.contentOverhangs] = Math.min(
        2,
        Math.abs(source.contentOverhangs[row] - target.contentOverhangs[column]),
      );
      features[to + CORNER.cornerLinked] =
        sides[0].partners[i - region[0].start] === j ? sides[0].strengths[i - region[0].start] : 0;
      features[to + CORNER.bothAtSentenceEdge] = Number(
        source.isAtSentenceEdge[row] && target.isAtSentenceEdge[column],
      );
      features[to + CORNER.bothBesideSymbol] = Number(source.isBesideSymbol[row] && target.isBesideSymbol[column]);
      features[to + CORNER.sameClass] = Number((kind === CONTENT) === (unmined.words[1].classes[j] === CONTENT));
    }
  }
  return { tokens, sideFeatures: [source.features, target.features], cornerFeatures: features };
}

/** How far a length in characters is from the expected one, in about two of Gale and Church's standard deviations. */
export function lengthError(expected: number, found: number): number {
  return Math.abs(expected - found) / Math.sqrt(4 * (expected + found));
}
