import { both, SIDES } from '../../model/model.js';
import type { Span } from '../../records/document.js';
import type { SpanPair, Unmined } from './fragment.js';
import { NUMBER, SYMBOL, type Words } from './words.js';

const BRACKETS = ['()', '[]', '""', '¿?', '¡!', '《》'];
const UNIT = /^[%°\p{Sc}]/u;
const FINAL = /^[.?!]/;

/** Drops the punctuation at a span's edges; the result may be empty. */
export function withoutPunctuation({ classes }: Words, { start, end }: Span): Span {
  while (start < end && classes[start] === SYMBOL) start++;
  while (start < end && classes[end - 1] === SYMBOL) end--;
  return { start, end };
}

/** The unmined punctuation mark next to a token in its sentence, or ''. */
function markBeside(words: Words, token: number, step: number): string {
  const next = token + step;
  const isMark =
    words.sentenceOf[next] === words.sentenceOf[token] && words.classes[next] === SYMBOL && words.isFree[next];
  return isMark ? words.form(next) : '';
}

function complete(words: Words, { start, end }: Span): Span {
  if (words.classes[start] === NUMBER && UNIT.test(markBeside(words, start, -1))) start--;
  if (words.classes[end - 1] === NUMBER && UNIT.test(markBeside(words, end - 1, 1))) end++;
  for (const [opener, closer] of BRACKETS) {
    const [before, after] = [markBeside(words, start, -1), markBeside(words, end - 1, 1)];
    if (before !== opener && after !== closer) continue;
    let depth = 0;
    for (let token = start; token < end; token++) {
      const form = words.form(token);
      if (form === opener || form === closer)
        depth = opener === closer ? 1 - depth : depth + (form === opener ? 1 : -1);
    }
    if (depth > 0 && after === closer) end++;
    else if (depth !== 0 && before === opener && (depth < 0 || opener === closer)) start--;
    else if (before === opener && after === closer && opener !== '"') [start, end] = [start - 1, end + 1];
  }
  return { start, end };
}

/** Takes in the punctuation that belongs to a fragment: a number's sign, the other half of a bracket, a shared full stop. */
export function withPunctuation({ words }: Unmined, spans: SpanPair): SpanPair {
  const completed = both((side) => complete(words[side], spans[side]));
  const marks = both((side) => markBeside(words[side], completed[side].end - 1, 1));
  if (marks[0] === marks[1] && FINAL.test(marks[0])) for (const side of SIDES) completed[side].end++;
  return completed;
}
