import { InputError } from '../../records/errors.js';
import { asciiDigits } from '../../text/normalize.js';
import { readCalendar } from '../../text/numbers/calendars.js';
import { plain } from '../../text/numbers/quantity.js';
import type { DateOrder } from '../options.js';
import { type Calendar, midnightOf, monthNamed } from './months.js';

const DAY_MS = 86_400_000;
/** Spreadsheets count days from here. */
const SPREADSHEET_EPOCH_MS = Date.UTC(1899, 11, 30);

/** Abbreviations that mean one offset, and the American ones of RFC 822. Others, such as IST, are read as UTC. */
// prettier-ignore
const zoneHours: Record<string, number> = {
  est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, bst: 1, west: 1, cet: 1, mez: 1, cest: 2,
  mesz: 2, eet: 2, eest: 3, msk: 3, hkt: 8, sgt: 8, jst: 9, kst: 9, aest: 10, aedt: 11, nzst: 12, nzdt: 13,
};

const clock =
  /(?<!\d)(\d{1,2})[:h时時시] ?(\d\d)(?:[:分](\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.? ?m\b\.?)? ?(?:(?:gmt|utc)? ?([+-])(\d{1,2}):?(\d\d)?(?![\d/.-])|([a-z]{1,4})\b)?/;
const numericDate = /(?<!\d)(\d{1,2})([/.-]) ?(\d{1,2})\2 ?(\d{4}|\d\d)(?!\d)/;

/** A date in any usual spelling, as ISO 8601 in UTC. A time with no zone is taken as UTC, on every machine. */
export function parseDate(value: string | number, order?: DateOrder): string {
  const text = String(value).trim();
  // The standard form itself, with a day that every month has.
  if (/^[12]\d{3}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])T([01]\d|2[0-3])(:[0-5]\d){2}Z$/.test(text)) return text;
  const ms =
    text.length > 80 ? NaN : /^-?\d+(\.\d+)?(e\+?\d+)?$/i.test(text) ? fromNumber(text) : fromText(text, order);
  if (!(ms > Date.UTC(1000, 0) && ms < Date.UTC(10000, 0))) {
    throw new InputError(`"${text.slice(0, 80)}" is not a date; write it as 2026-03-02T09:00:00Z`);
  }
  return isoOf(ms);
}

const isoOf = (ms: number): string => new Date(ms).toISOString().replace('.000Z', 'Z');

/** For sources whose dates the user cannot mend, such as feeds and pages: a bad date is no date. */
export function dateOrNothing(value: string | number | undefined, order?: DateOrder): string | undefined {
  try {
    return value === undefined ? undefined : parseDate(value, order);
  } catch {
    return undefined;
  }
}

/** The order that a date such as 25/03/2026 proves. */
export function provenDateOrder(text: string): DateOrder | undefined {
  const match = numericDate.exec(text.slice(0, 80));
  if (!match) return undefined;
  return Number(match[1]) > 12 ? 'dmy' : Number(match[3]) > 12 ? 'mdy' : undefined;
}

function fromNumber(text: string): number {
  const compact = /^((?:19|20)\d\d)(?:(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d))?)?$/.exec(text);
  if (compact) {
    const [, year, month = '01', day = '01', hour = '00', minute = '00', second = '00'] = compact;
    return fromText(`${year}-${month}-${day} ${hour}:${minute}:${second}`);
  }
  let number = Number(text);
  if (number > 20_000 && number < 80_000) return SPREADSHEET_EPOCH_MS + Math.round(number * 86_400) * 1000;
  // Seconds, milliseconds, microseconds and nanoseconds since 1970 do not overlap for dates after 1973.
  if (Math.abs(number) < 1e11) return Math.round(number * 1000);
  while (number >= 1e14 && number < 1e20) number /= 1000;
  return Math.floor(number);
}

const plainForm = (text: string): string =>
  (/^[\0-\x7f]*$/.test(text) ? text : asciiDigits(text.normalize('NFKC')).replace(/[\u200e\u200f\u061c]/g, ''))
    .toLowerCase()
    .replace(/^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(\d\d)/, '$1-$2-$3 $4:$5:$6')
    .replace(/(?<![:\d])(\d{1,2}) ?([ap]\.?m)\b/, '$1:00 $2');

function fromText(original: string, order?: DateOrder): number {
  const text = plainForm(original);
  const time = clock.exec(text);
  return atTime(midnightIn(time ? text.replace(time[0], ` ${time[9] ?? ''} `) : text, original, order), time);
}

function atTime(midnight: number, time: RegExpExecArray | null): number {
  if (!time) return midnight;
  const [, hour, minute, second = 0, fraction = 0, half, sign, offsetHours, offsetMinutes = 0, zone] = time;
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  if (hours > 24 || Number(minute) > 59 || Number(second) > 60) return NaN;
  const offset = sign
    ? Number(`${sign}1`) * (Number(offsetHours) + Number(offsetMinutes) / 60)
    : (zoneHours[zone] ?? 0);
  const seconds = Number(minute) * 60 + Number(second) + Number(`0.${fraction}`);
  return midnight + Math.round(((hours - offset) / 24) * DAY_MS + seconds * 1000);
}

/** Years near 2560 are Buddhist. */
const dayOf = (year: number, month: number, day: number, calendar?: Calendar): number =>
  year < 1000 ? NaN : midnightOf(year > 2500 && year < 2600 ? year - 543 : year, month, day, calendar);

const fullYear = (year: number): number => (year > 99 ? year : year + (year < 70 ? 2000 : 1900));

function midnightIn(text: string, original: string, order?: DateOrder): number {
  const yearFirst = /(?<!\d)(\d{4}) ?[-/.年년] ?(\d{1,2})(?: ?[-/.月월] ?(\d{1,2}))?/.exec(text);
  if (yearFirst) return dayOf(Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3] ?? 1));
  const numeric = numericDate.exec(text);
  if (numeric) {
    const days = readingsOf(numeric, order);
    if (days.length < 2) return days[0] ?? NaN;
    throw new InputError(`the date "${original}" could be day or month first; say which with --date-order dmy or mdy`);
  }
  const numbers = (text.match(/\d+/g) ?? []).map(Number);
  if (numbers.length === 0 || numbers.length > 2) return NaN;
  // The last month name, because a weekday comes first and may look like one: "mar, 3 feb 2026".
  const words = text.match(/[\p{L}\p{M}]{3,}/gu) ?? [];
  const named = monthNamed(words.findLast((word) => monthNamed(word)) ?? '');
  if (!named || (numbers.length === 1 && numbers[0] < 1000)) return NaN;
  const [year, day = 1] = numbers[0] > 31 ? numbers : numbers.reverse();
  return dayOf(fullYear(year), named.month, day, named.calendar);
}

function readingsOf([written, first, mark, second, year]: RegExpMatchArray, order?: DateOrder): number[] {
  // Nobody who writes dots puts the month first.
  const known =
    provenDateOrder(written) ?? order ?? (mark === '.' || Number(first) === Number(second) ? 'dmy' : undefined);
  const [dmy, mdy] = [dayOf(fullYear(+year), +second, +first), dayOf(fullYear(+year), +first, +second)];
  return known ? [{ dmy, mdy }[known]] : [dmy, mdy];
}

const WORD = String.raw`[^\s\d,،፣|/()\-–:·•]{2,20}`;
/** What may stand between the parts of a date: "4th of March, 2026", "4 de marzo de 2026", "4 มี.ค. พ.ศ. 2569". */
const GAP = String.raw`[\s,،፣./-]{0,4}`;
const DAY = String.raw`(?<!\d:?)(?<day>\d{1,2})(?!:?\d)(?:st|nd|rd|th|er|º|o|শে|ই|লা|রা|ঠা)?`;
const YEAR = String.raw`(?<!\d)(?<year>\d{4})(?!\d)`;
const FILLER = String.raw`(?:${WORD}[\s,،፣]{1,3})??`;
const DATES = [
  String.raw`${YEAR} ?[-/.年년] ?(?<month>\d{1,2}) ?[-/.月월] ?(?<day>\d{1,2})(?!\d)`,
  String.raw`(?<!\d)(?<year>\d{1,3})年(?<month>\d{1,2})月(?<day>\d{1,2})`,
  String.raw`${DAY} (?:tháng|thg) (?<month>\d{1,2}),? (?:năm )?${YEAR}`,
  String.raw`${DAY}${GAP}(?:de |of |d['’]|ב(?=\S{3}))?(?<name>${WORD}(?: (?:ال|أ)\S{3,5})?)${GAP}${FILLER}${YEAR}`,
  String.raw`(?<![^\s,،፣|(:·•-])(?<name>${WORD})${GAP}${DAY}${GAP}(?:\d\d:\d\d:\d\d )?${FILLER}${YEAR}`,
  String.raw`${YEAR}${GAP}(?:\S{1,2} )?(?<name>${WORD})${GAP}(?:මස )?${DAY}`,
  String.raw`${YEAR}${GAP}${FILLER}${DAY}${GAP}(?<name>${WORD})`,
  // Two digits are a year only in "04-Mar-26" and in Thai. In "4 March 26 comments" they are none.
  String.raw`${DAY}(?:-(?=\w+-)| ?(?=[\u0e01-\u0e7f]))(?<name>${WORD})[ -]?(?<year>\d\d)(?![:.]?\d)`,
  numericDate.source,
].map((source) => new RegExp(source, 'g'));

/** The days that a match of one of those may be. */
function daysOf(match: RegExpExecArray, lang = '', order?: DateOrder): number[] {
  if (!match.groups) {
    const [written, first, , second, last] = match;
    // 4.2.10 is a section or a version, and Ethiopia's years look like ours of eight years ago.
    if (/^(\d\. ?\d+|\d+\. ?\d)\. ?\d\d$/.test(written) || /^(am|ti)$/.test(lang)) return [NaN];
    const isYearFirst = last.length === 2 && /^(zh|ja|ko|hu)/.test(lang);
    return isYearFirst ? [dayOf(fullYear(+first), +second, +last)] : readingsOf(match, order);
  }
  const { name, month, day, year: digits } = match.groups;
  let year = Number(digits);
  if (digits.length < 4 && name) year = name >= '\u0e01' ? 2500 + year : fullYear(year);
  else if (digits.length < 4) {
    const ofEra = plain(year);
    readCalendar(ofEra, match.input.slice(0, match.index), '年');
    year = ofEra.converted?.[0] ?? NaN;
  }
  const calendar: Calendar = year > 1370 && year < 1430 && !/^(ar|bn)/.test(lang) ? 'persian' : 'gregory';
  const named = name ? monthNamed(name, lang) : { month: Number(month), calendar };
  return [named ? dayOf(year, named.month, Number(day), named.calendar) : NaN];
}

/**
 * The first whole date in a line of other words, such as a byline, as ISO 8601. One such as 03/04/2026 has two readings,
 * day first and month first, unless `order` is given.
 */
export function dateInLine(line: string, lang?: string, order?: DateOrder): string[] {
  const text = plainForm(line).replace(/\s+/g, ' ');
  if (!/\d\D+\d\d|\d\d\D+\d|年/.test(text)) return [];
  for (const match of DATES.flatMap((pattern) => [...text.matchAll(pattern)]).sort((a, b) => a.index - b.index)) {
    const days = daysOf(match, lang, order);
    if (!days.every(Boolean)) continue;
    const after = text.slice(match.index + match[0].length);
    const time = clock.exec(after.slice(0, 32)) ?? clock.exec(text.slice(0, match.index));
    return days.map((day) => isoOf(atTime(day, time) || day));
  }
  return [];
}
