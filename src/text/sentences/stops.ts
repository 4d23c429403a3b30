import { classOf, SPACE } from '../characters.js';
import { type Habits, INDIC, LOWER, SMALL } from './habits.js';
import { LOOK, periodEnds, wordBefore } from './period.js';
import { reportsQuotation } from './quotation.js';

const CLOSER = String.raw`["'”’“»«›‹)\]）」』》】]`;
/**
 * Unicode's sentence terminals, with the ellipsis and the Greek, Tibetan and Thai stops, which it leaves out. Burmese ၊
 * and the dot leader that Armenian uses are terminals to Unicode, but commas to their writers.
 */
const TERMINAL = String.raw`(?![၊\u2024])[\p{Sentence_Terminal}…\u037e\u0dF4\u0e5a\u0e5b]|[\u0f0d-\u0f12](?: ?[\u0f0d\u0f0e])*`;
/** What people type where their keyboard lacks the stop. Each counts only after a word of its own script. */
const STAND_INS = [
  String.raw`[፡:]{2}(?<=[\p{sc=Ethi}\d]${CLOSER}? ?..)(?<=\p{sc=Ethi}.{1,12})`,
  String.raw`:(?<=\p{sc=Armn}[^\p{L}\n]{0,12}:)(?=${CLOSER}*(?:\s|$))`,
  String.raw`;(?<=\p{sc=Grek}[^\p{L}\n]{0,12};)`,
  String.raw`[|৷]{1,2}(?<=[${INDIC}]${CLOSER}? ?.{1,2})`,
  String.raw`-(?<=(?:ہے|ہیں|تھا|تھی|تھے|گا|گی|گے|گیا|گئی|گئے|کیا) ?-)(?=\s|$)`,
];
export const STOPS = String.raw`(?:${TERMINAL}|${STAND_INS.join('|')})+(?:${CLOSER}|[ \u00a0\u202f]»(?=\s|$))*`;

/** Stops of Latin and Greek typing, which also stand inside words and numbers. Any other needs no space after it. */
const SPACED_STOP = /^[.!?…;\u037e؟‼‽⁇⁈⁉-]+(?:[\s\p{Pi}\p{Pf}\p{Pe}"']|$)/u;
const CLOSES_QUOTATION = /["'”’“»«›‹」』]$/;
const DASH_AND_LOWER = new RegExp(String.raw`^ ?[—–] ?${SMALL}`, 'u');
/** The shad also closes a clause, and then follows one of these particles. */
const TIBETAN_CLAUSE = /(?:^|[༄༅]|(?:^|[་\s])(?:དང|ནས|ལ|ན|ནི|ཏེ|སྟེ|དེ|ཅིང|ཞིང|ཤིང|ཀྱང|ཡང|ཀྱིས|གྱིས|གིས|ཕྱིར|བཞིན|[པབ]ས|ཅེས|ཞེས)་?)$/;
/** Note marks: [1], [a], [note 2], [citation needed], [3]:45, superscript digits, daggers. */
const NOTES =
  /(?:\u200b?(?:\[\^?(?:[\p{L} .]{0,18}\p{Nd}[\p{Nd},–\- ]{0,12}|\p{Ll}{1,2}|\p{Ll}+ (?:needed|requerida|nécessaire))\](?::\d[\d–-]{0,8})?|[⁽⁰¹²³⁴-⁹⁾˒]{1,8}|[*†‡]{1,3}(?=\s|$))){1,20}\u200b?/uy;
/** A superscript that lost its height, as in "in March.12 The". */
const BARE_NOTE = /\d{1,3}(?:[,–-]\d{1,3}){0,5}(?= \p{Lu}\p{Ll}* ?\p{L})/uy;

export interface Ending {
  end: number;
  /** Where the next sentence may begin. A note mark after the stop belongs to neither. */
  resume: number;
}

function afterNotes({ text }: Habits, at: number, end: number): number {
  if (!/\S/.test(text[end] ?? '')) return end;
  const isBare = /\d/.test(text[end] ?? '') && /^\p{Ll}{4}/u.test(wordBefore(text, 0, at).slice(-4));
  const pattern = isBare ? BARE_NOTE : NOTES;
  pattern.lastIndex = end;
  return pattern.test(text) ? pattern.lastIndex : end;
}

function unspacedStopEnds(habits: Habits, sentenceStart: number, at: number, run: string, next: string): boolean {
  const { text } = habits;
  if (/^[，、,とっ]/.test(next)) return false;
  if (/^[\u0f0d-\u0f12]/.test(run)) return !TIBETAN_CLAUSE.test(text.slice(Math.max(sentenceStart, at - LOOK), at));
  // ។ល។ is the Khmer "etc.".
  if (run[0] === '។') return !next.startsWith('ល។') && text.slice(at - 2, at) !== '។ល';
  // Beside 。 the wide period parts names and numbers.
  if (/^[．﹒]/.test(run)) return !habits.hasIdeographicStop && /[\p{Lo}\p{Pe}]/u.test(text[at - 1] ?? '');
  return run[0] !== ':' || !LOWER.test(next);
}

function spacedStopEnds(habits: Habits, sentenceStart: number, at: number, run: string, next: string): boolean {
  if (next === '' || /^[ \t]*[\r\n]/.test(next))
    return !(LOWER.test(next) && (run === ';' || (run === '.' && !periodEnds(habits, sentenceStart, at, next))));
  if (classOf(next.charCodeAt(0)) !== SPACE) return /^[!?]/.test(run) && /^\p{scx=Han}/u.test(next);
  if (/^\s*[,;.]/.test(next) || DASH_AND_LOWER.test(next)) return false;
  if (LOWER.test(next) && !(/^[.!?]$/.test(run) && habits.isLowerCased)) return false;
  return run !== '.' || periodEnds(habits, sentenceStart, at, next);
}

/** Where the sentence ends, if it ends at this run of stops. */
export function endAtStop(habits: Habits, sentenceStart: number, at: number, run: string): Ending | undefined {
  const { text } = habits;
  const isSpaced = SPACED_STOP.test(run);
  // In Chinese “ opens the next sentence; only in German does it close one.
  const opener = isSpaced ? -1 : run.indexOf('“');
  const end = at + (opener < 0 ? run.length : opener);
  const resume = afterNotes(habits, at, end);
  const next = text.slice(resume, resume + LOOK);
  if (!(isSpaced ? spacedStopEnds : unspacedStopEnds)(habits, sentenceStart, at, run, next)) return undefined;
  return CLOSES_QUOTATION.test(text[end - 1]) && reportsQuotation(text, end) ? undefined : { end, resume };
}
