import { textOf } from '../../model/compare/analyze.js';
import { both, type Side, SIDES } from '../../model/model.js';
import { holds, type SpanPair } from '../fragments/fragment.js';
import { CONTENT, NUMBER, SYMBOL } from '../fragments/words.js';
import { type LinkedRegion, type LinkedToken, tokensOf } from '../classifier/links.js';
import { areBareNames } from './bare-names.js';
import { hasContactLine } from './contact-lines.js';

/** "…", "[…]" or "...". Inside a quotation it is the speaker who trails off. */
const CUT_SHORT = /(?:…|\.\.\.)[\])]?\s*$/;
const CUT_HERE = /^[\p{L}\p{M}](?:…|\.\.\.)/u;
/** The most tokens in a link such as "Read more". */
const LONGEST_LINK = 6;
const MARKUP = /\]\(|\\[rn"]|<\/?[a-z]+[ >]/;
/** On both sides together: one word against one or two is a label. */
const LEAST_WORDS = 4;
/** This many words to each comma or stop, and this share of them with a capital, make a menu or a form. */
const MENU = { words: 16, capitals: 0.4 };

/**
 * Whether a side is cut short, as the last sentence of a feed's summary is. An ellipsis that both sides have, with more
 * text after it, is the writer's own.
 */
export function isCutShort({ words }: LinkedRegion, spans: SpanPair): boolean {
  const marks = both((side) => CUT_SHORT.exec(textOf(words[side].text, spans[side]))?.[0]);
  return SIDES.some((side) => {
    const { text, tokens, starts, ends, bodyStart } = words[side].text;
    // A fragment may stop just before the mark, in the middle of a word.
    const end = ends[spans[side].end - 1];
    if (marks[side] === undefined && CUT_HERE.test(text.slice(end - 1, end + 3))) return true;
    const isLast = tokens.length - spans[side].end <= LONGEST_LINK || starts[spans[side].start] < bodyStart;
    return marks[side] !== undefined && (isLast || marks[1 - side] === undefined || /[\])]/.test(marks[side]));
  });
}

/** Whether a side is a byline, a time stamp, bare names or a menu. */
function isLabel(linked: LinkedRegion, spans: SpanPair, side: Side): boolean {
  const words = linked.words[side];
  const all = tokensOf(linked, side, spans[side]);
  const said = all.filter(({ kind }) => kind !== SYMBOL);
  const isData = ({ at, kind, isName, isCopy, partner }: LinkedToken): boolean =>
    kind === NUMBER ||
    linked.mentions[side].some((mention) => holds(mention, at)) ||
    (!words.isLowerCase(at) && (isName || isCopy || partner?.isName === true));
  const data = said.filter(isData).length;
  const plain = said.filter((token) => token.kind === CONTENT && !isData(token)).length;
  const isSentence = all.slice(-2).some(({ at }) => /[.!?]/.test(words.form(at)));
  const capitals = said.filter(({ at }) => words.isCapitalised(at)).length;
  const pauses = all.filter(({ at }) => /^[,.;]/.test(words.form(at))).length;
  if (said.length >= MENU.words * (pauses + 1) && capitals >= MENU.capitals * said.length) return true;
  // "He won in 1998." has no plain word either, but it has a sentence's stop and grammar.
  return isSentence ? data === said.length : data > 0 && plain < Math.min(2, data);
}

/** Why a pair would teach a translation system nothing, however well its sides agree. */
export function emptinessOf(linked: LinkedRegion, spans: SpanPair): 'label' | 'markup' | undefined {
  if (SIDES.some((side) => MARKUP.test(textOf(linked.words[side].text, spans[side])))) return 'markup';
  const lengths = both((side) => tokensOf(linked, side, spans[side]).filter(({ kind }) => kind !== SYMBOL).length);
  if (lengths[0] + lengths[1] < LEAST_WORDS || SIDES.every((side) => isLabel(linked, spans, side))) return 'label';
  return areBareNames(linked, spans) || hasContactLine(linked, spans) ? 'label' : undefined;
}
