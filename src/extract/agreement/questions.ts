import { textOf } from '../../model/compare/analyze.js';
import { both, otherSide, type Side, SIDES } from '../../model/model.js';
import { scriptsOfLanguage } from '../../text/scripts.js';
import { stemKey } from '../../text/stem.js';
import { type LinkedRegion, tokensOf } from '../classifier/links.js';
import type { SpanPair } from '../fragments/fragment.js';
import { SYMBOL } from '../fragments/words.js';

/** Armenian's mark stands inside a word. Greek's is a semicolon, and a query in an address is none. */
const QUESTION_MARK = /\?(?![\w%]+=)|[¿？؟⸮՞፧⁇⁈⁉‽\u037e]|[\u0370-\u03ff\u1f00-\u1fff]\W?;/;
/** A last syllable that asks by itself, and is written with a full stop as often as with a question mark. */
const ASKING_ENDING = /(?:[かの吗嗎嘛呢么麼까냐니ද]|\u0bbe|か[なね]|かしら|[나가까]요)[\s.。"”」』]*$/;
/** Text without one may have lost its question mark too, unless it is a headline. */
const FULL_STOP = /[.。।۔։።]["'”’»」』)\s]*$/;
/** These scripts have no question mark of their own, so its absence says nothing. */
const UNMARKED_SCRIPTS = new Set(['Thai', 'Laoo', 'Khmr', 'Mymr', 'Tibt']);
/** A particle or a question word is translated as a question mark at least this often. */
const IMPLIES_QUESTION = 0.1;
const QUESTION_STEM = stemKey('?');

/** A stretch's text with the marks that close it, if nothing else of its sentence follows. */
function toSentenceEnd({ words }: LinkedRegion, side: Side, { start, end }: SpanPair[0]): string | undefined {
  const last = words[side].sentenceAround(end - 1).end;
  for (let at = end; at < last; at++) if (words[side].classes[at] !== SYMBOL) return undefined;
  return textOf(words[side].text, { start, end: last });
}

function mayAskWithoutMark(linked: LinkedRegion, spans: SpanPair, side: Side, text: string): boolean {
  const [script] = scriptsOfLanguage(linked.bitext.languageOf(side));
  const isHeadline = linked.words[side].isCapitalised(spans[side].start) && !text.endsWith(':');
  if (UNMARKED_SCRIPTS.has(script) || ASKING_ENDING.test(text) || !(isHeadline || FULL_STOP.test(text))) return true;
  return tokensOf(linked, side, spans[side]).some(({ at, kind }) => {
    const { translations, probabilities } = linked.words[side].term(at);
    return kind !== SYMBOL && probabilities[translations.indexOf(QUESTION_STEM)] >= IMPLIES_QUESTION;
  });
}

/** Whether one side asks what the other states. */
export function onlyOneAsks(linked: LinkedRegion, spans: SpanPair): boolean {
  const texts = both((side) => toSentenceEnd(linked, side, spans[side]));
  if (texts[0] === undefined || texts[1] === undefined) return false;
  const asks = both((side) => QUESTION_MARK.test(texts[side]!));
  return SIDES.some(
    (side) => asks[otherSide(side)] && !asks[side] && !mayAskWithoutMark(linked, spans, side, texts[side]!),
  );
}
