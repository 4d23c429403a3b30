import { textOf } from '../../model/compare/analyze.js';
import { both, otherSide, type Side, SIDES } from '../../model/model.js';
import type { Span } from '../../records/document.js';
import { splitSentences } from '../../text/sentences.js';
import { type LinkedRegion, type LinkedToken, tokensOf } from '../classifier/links.js';
import type { SpanPair } from '../fragments/fragment.js';
import { SYMBOL } from '../fragments/words.js';
import { isLinked, leftoverSize, linkedShare, saysSomething } from './leftovers.js';

/** A longer addition moves the score by itself. */
const LONGEST_SENTENCE = 8;
const LONGEST_TITLE = 14;
const STOP = /[.!?。！？।۔؟።։။។]/;
const QUALIFIER = /(?<!^)[(（【[][^()（）【】[\]]+[)）】\]]$/;
const NAMESPACE = /^[^\s:：\d]+(?: [^\s:：\d]+){0,2} ?[:：](?!\/)(?=.)/;
const MAY_HAVE_PIECE = new RegExp(`${STOP.source}\\D.|[:：]|[)）】\\]]$`, 's');
/** The other side could put it in brackets, or after a colon, a comma or a dash. */
const SET_APART = /[(（【[:：,，、،—]| [-–|] /;
/** Of the rest of a side, this share must be linked before a sentence that is not counts as untranslated. */
const LEAST_LINKED = 0.5;
/** The other side could say the same in this share of the length. */
const SHORTEST_TRANSLATION = 0.5;

/** A title's qualifier in brackets and its namespace, by their places in its text. */
function labelsOf(title: string, other: string): Span[] {
  return [QUALIFIER, NAMESPACE].flatMap((shape) => {
    const found = shape.exec(title);
    const hasPlace =
      found && (shape.test(other) || (SET_APART.test(other) && !SET_APART.test(title.replace(shape, ''))));
    return found && !hasPlace ? [{ start: found.index, end: found.index + found[0].length }] : [];
  });
}

/** Whether nothing of a piece is linked, and the other side has too little left over to translate it. */
function isUnanswered(piece: LinkedToken[], own: LinkedToken[], others: LinkedToken[]): boolean {
  const size = leftoverSize(piece);
  const spare = leftoverSize(others) - (leftoverSize(own) - size);
  return size > 0 && !piece.filter(saysSomething).some(isLinked) && spare < SHORTEST_TRANSLATION * size;
}

/** Whether one side has a short sentence, or a title's qualifier or namespace, for which the other has nothing. */
export function oneSideAdds(linked: LinkedRegion, spans: SpanPair): boolean {
  const texts = both((side) => textOf(linked.words[side].text, spans[side]));
  if (!texts.some((text) => MAY_HAVE_PIECE.test(text))) return false;
  const tokens = both((side) => tokensOf(linked, side, spans[side]).filter(({ kind }) => kind !== SYMBOL));
  const within = (side: Side, { start, end }: Span): LinkedToken[] => {
    const { starts } = linked.words[side].text;
    const origin = starts[spans[side].start];
    return tokens[side].filter(({ at }) => starts[at] >= origin + start && starts[at] < origin + end);
  };
  const sentencesOf = (side: Side): Span[] =>
    STOP.test(texts[side].slice(0, -2)) ? splitSentences(texts[side], linked.bitext.languageOf(side)) : [];
  return SIDES.some((side) => {
    const other = otherSide(side);
    const isAdded = (piece: LinkedToken[]): boolean => isUnanswered(piece, tokens[side], tokens[other]);
    const isTitle = tokens[side].length <= LONGEST_TITLE && !STOP.test(texts[side].at(-1)!);
    if (isTitle && labelsOf(texts[side], texts[other]).some((label) => isAdded(within(side, label)))) return true;
    const sentences = sentencesOf(side);
    if (sentences.length < 2 || sentences.length <= sentencesOf(other).length) return false;
    return sentences.some((sentence) => {
      const piece = within(side, sentence);
      const rest = tokens[side].filter((token) => !piece.includes(token));
      return piece.length <= LONGEST_SENTENCE && isAdded(piece) && linkedShare(rest) >= LEAST_LINKED;
    });
  });
}
