import type { Span } from '../records/document.js';
import { DOTTED_ORDINALS, isAbbreviation } from './abbreviations.js';
import { classOf, SPACE } from './characters.js';

/** A line break, or a run of stops with the closing quotes and brackets after it. */
const BOUNDARY = /[\n\r\u2029]|[.!?…。！？｡؟۔।॥።፧։။។෴]+(?:["'”’“»«›‹)\]）」』》】]|[ \u00a0\u202f]»(?=\s|$))*/g;
/** Stops that end a sentence with no space after them. */
const UNSPACED_STOP = /[。！？｡۔।॥።။។]/;
const LOWER = /^[\s"'“„«‘([]*\p{Ll}/u;
const LAST_WORD = /[\p{L}\p{M}\p{Nd}\u200d]*$/u;
const INITIAL = /^[\p{Lu}\p{Ll}\p{sc=Arab}\p{sc=Hebr}]$/u;
/** In Indic scripts one syllable is as often a last word ("है.") as an initial, so it is one only beside another. */
const SYLLABLE = /^\p{Lo}\p{M}*$/u;
const SHORT_WORD_AND_STOP = /^ ?(?:\p{Lo}\p{M}*){1,2}\./u;
/** Longer than any abbreviation; looking no further keeps the splitter linear. */
const LOOK = 16;

function periodEnds(text: string, sentenceStart: number, stop: number, next: string, lang: string): boolean {
  const word = LAST_WORD.exec(text.slice(Math.max(sentenceStart, stop - LOOK), stop))![0];
  const before = text[stop - word.length - 1] ?? ' ';
  if (/^\d{1,3}$/.test(word)) {
    const isListNumber = stop - sentenceStart <= LOOK && text.slice(sentenceStart, stop).trim() === word;
    return !isListNumber && !(DOTTED_ORDINALS.has(lang) && word.length < 3 && /[\s(/]/.test(before));
  }
  if (INITIAL.test(word) && !/['’°/]/.test(before)) return false;
  if (
    SYLLABLE.test(word) &&
    (SHORT_WORD_AND_STOP.test(next) || text.slice(Math.max(0, stop - word.length - 2), stop).includes('.'))
  )
    return false;
  return !isAbbreviation(word, lang, /^\s*\d/.test(next));
}

/** A hard-wrapped line goes on in lower case or after a comma; a heading or list item does neither. */
function lineEnds(text: string, at: number): boolean {
  if (text[at] === '\r' && text[at + 1] === '\n') return false;
  const next = text.slice(at + 1, at + LOOK);
  if (/^[ \t]*[\r\n]/.test(next)) return true;
  const previous = text.slice(Math.max(0, at - LOOK), at);
  return /[\r\n][ \t]*\r?$/.test(previous.replace(/\r$/, '')) || !(LOWER.test(next) || /,\s*$/.test(previous));
}

/** Where the sentence ends, if it ends at this run of stops. */
function endAtStop(text: string, sentenceStart: number, at: number, run: string, lang: string): number | undefined {
  const end = at + run.length;
  const next = text.slice(end, end + LOOK);
  if (UNSPACED_STOP.test(run)) {
    if (/^[，、,とっ]/.test(next)) return undefined;
    // In Chinese “ opens the next sentence; only in German does it close one.
    const opener = run.indexOf('“');
    return opener < 0 ? end : at + opener;
  }
  if (next === '' || /^[ \t]*[\r\n]/.test(next))
    return LOWER.test(next) && run === '.' && !periodEnds(text, sentenceStart, at, next, lang) ? undefined : end;
  if (classOf(next.charCodeAt(0)) !== SPACE) return /^[!?]/.test(run) && /^\p{scx=Han}/u.test(next) ? end : undefined;
  if (LOWER.test(next) || /^\s*[,;.]/.test(next)) return undefined;
  return run !== '.' || periodEnds(text, sentenceStart, at, next, lang) ? end : undefined;
}

function pushTrimmed(spans: Span[], text: string, start: number, end: number): void {
  while (start < end && classOf(text.charCodeAt(start)) === SPACE) start++;
  while (end > start && classOf(text.charCodeAt(end - 1)) === SPACE) end--;
  if (start < end) spans.push({ start, end });
}

/** The sentences of `text`, without the white space around them, in time linear in its length. */
export function splitSentences(text: string, lang: string): Span[] {
  const spans: Span[] = [];
  let start = 0;
  for (const { 0: run, index } of text.matchAll(BOUNDARY)) {
    const isBreak = classOf(run.charCodeAt(0)) === SPACE;
    const end = isBreak ? (lineEnds(text, index) ? index : undefined) : endAtStop(text, start, index, run, lang);
    if (end === undefined) continue;
    pushTrimmed(spans, text, start, end);
    start = end;
  }
  pushTrimmed(spans, text, start, text.length);
  return spans;
}

/** The non-empty lines of text that is already split. */
export function splitLines(text: string): Span[] {
  const spans: Span[] = [];
  for (const line of text.matchAll(/[^\n]+/g)) pushTrimmed(spans, text, line.index, line.index + line[0].length);
  return spans;
}
