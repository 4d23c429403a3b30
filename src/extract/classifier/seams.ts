import { textOf } from '../../model/compare/analyze.js';
import type { Span } from '../../records/document.js';
import { CONTENT, STOP_WORD, SYMBOL, type Words } from '../fragments/words.js';

/** Why a page seems to have shown the text before a token apart from the text after it. */
export type Seam = 'line' | 'dateline' | 'address' | 'stock' | 'capital';

const SEPARATOR = /^[|¦•·►▸]$/;
const ADDRESS = /^(?:https?:\/\/|www\.)\S+$/;
/** A seed's commonest words include some nouns, such as "Government"; a word this common, or short, is none. */
const GRAMMAR_FREQUENCY = 1e-3;
const LONGEST_DATELINE = 18;
/** A word in capitals this long is a banner, such as "ADVERTISEMENT", rather than an acronym. */
const SHORTEST_BANNER = 8;

function isInCapitals(words: Words, token: number, shortest: number): boolean {
  const written = textOf(words.text, { start: token, end: token + 1 });
  return written.length >= shortest && written === written.toUpperCase() && words.isCapitalised(token);
}

/** Whether a sentence seems to begin at a token though none has ended: "Floods in the north The river rose". */
export function beginsSentence(words: Words, token: number): boolean {
  const isOpener = words.isAttached(token + 1) && !words.isAttached(token) && /^["¿¡]/.test(words.form(token));
  const first = isOpener ? token + 1 : token;
  if (!words.isCapitalised(first)) return false;
  const isAfterWord = words.classes[token - 1] > STOP_WORD || /[)\]]/.test(words.form(token - 1));
  if (!isAfterWord || isInCapitals(words, first, 2)) return false;
  const { form, frequency } = words.term(first);
  const isCommon = words.classes[first] === STOP_WORD && (frequency > GRAMMAR_FREQUENCY || form.length <= 3);
  const isGrammar = isCommon && form !== 'i' && words.isEverLowerCase(first);
  return isGrammar || isInCapitals(words, token - 1, SHORTEST_BANNER);
}

/** "MADRID, 28 dic (EFE).-": a few names and numbers, with a bracket or capitals among them, and a dash. */
function endsDateline(words: Words, { start, end }: Span): boolean {
  if (words.form(end - 1) !== '-' || end - start > LONGEST_DATELINE || words.isLowerCase(end)) return false;
  if (words.isAttached(end - 1) && words.classes[end - 2] !== SYMBOL) return false;
  const tokens = Array.from({ length: end - start }, (_, n) => start + n);
  const plain = tokens.filter((at) => words.classes[at] === CONTENT && !words.isCapitalised(at));
  const isClosed = /[).]/.test(words.form(Math.max(start, end - 2))) && tokens.some((at) => words.form(at) === ')');
  return plain.length <= 1 && (isClosed || isInCapitals(words, start, 4));
}

/** The seams inside a sentence of a document's text, by the token after each. */
export function seamsIn(words: Words, { start, end }: Span, stock: readonly Span[]): Map<number, Seam> {
  const { text, starts, ends } = words.text;
  const seams = new Map<number, Seam>();
  const written = textOf(words.text, { start, end });
  const hasLines = written.includes('\n');
  const hasAddress = /http|www/.test(written);
  let isProse = false;
  for (let at = start; at < end; at++) isProse ||= words.classes[at] === CONTENT && words.isLowerCase(at);
  for (let at = start + 1; at < end; at++) {
    const isAfterMark = words.classes[at - 1] === SYMBOL;
    const isSeparated =
      isAfterMark && SEPARATOR.test(words.form(at - 1)) && !words.isAttached(at - 1) && !words.isAttached(at);
    const isNewLine = hasLines && text.slice(ends[at - 1], starts[at]).includes('\n');
    if (hasAddress && /^(?:http|www)/.test(words.form(at)) && ADDRESS.test(text.slice(starts[at], ends[end - 1])))
      seams.set(at, 'address');
    else if (isSeparated || (isNewLine && !words.isLowerCase(at))) seams.set(at, 'line');
    else if (isAfterMark && endsDateline(words, { start, end: at })) seams.set(at, 'dateline');
    else if (stock.length > 0 && stock.some((piece) => piece.end === ends[at - 1]) && !words.isAttached(at))
      seams.set(at, 'stock');
    else if (isProse && at + 1 < end && beginsSentence(words, at)) seams.set(at, 'capital');
  }
  return seams;
}
