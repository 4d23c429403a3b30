import { InputError } from '../../records/errors.js';
import type { DateOrder } from '../options.js';
import { monthNamed } from './months.js';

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
  return new Date(ms).toISOString().replace('.000Z', 'Z');
}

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

function fromText(original: string, order?: DateOrder): number {
  const text = original
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) & 15))
    .replace(/^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(\d\d)/, '$1-$2-$3 $4:$5:$6')
    .replace(/(?<![:\d])(\d{1,2}) ?([ap]\.?m)\b/, '$1:00 $2');
  const time = clock.exec(text);
  const [year, month, day] = calendarDate(time ? text.replace(time[0], ` ${time[9] ?? ''} `) : text, original, order);
  const midnight = Date.UTC(year, month - 1, day);
  if (new Date(midnight).getUTCDate() !== day || month < 1 || month > 12) return NaN;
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

function calendarDate(text: string, original: string, order?: DateOrder): number[] {
  const yearFirst = /(?<!\d)(\d{4}) ?[-/.年년] ?(\d{1,2})(?: ?[-/.月월] ?(\d{1,2}))?/.exec(text);
  if (yearFirst) return [Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3] ?? 1)];
  const fullYear = (year: number): number => (year > 99 ? year : year + (year < 70 ? 2000 : 1900));
  const numeric = numericDate.exec(text);
  if (numeric) {
    const [first, second, year] = [numeric[1], numeric[3], numeric[4]].map(Number);
    // Nobody who writes dots puts the month first.
    const known = provenDateOrder(text) ?? order ?? (numeric[2] === '.' || first === second ? 'dmy' : undefined);
    if (known) return known === 'dmy' ? [fullYear(year), second, first] : [fullYear(year), first, second];
    throw new InputError(`the date "${original}" could be day or month first; say which with --date-order dmy or mdy`);
  }
  // The last month name, because a weekday comes first and may look like one: "mar, 3 feb 2026".
  const month = (text.match(/[\p{L}\p{M}]{3,}/gu) ?? []).map(monthNamed).findLast((found) => found !== undefined);
  const numbers = (text.match(/\d+/g) ?? []).map(Number);
  if (month === undefined || numbers.length === 0 || numbers.length > 2) return [NaN];
  if (numbers.length === 1) return numbers[0] > 999 ? [numbers[0], month, 1] : [NaN];
  return numbers[0] > 31 ? [numbers[0], month, numbers[1]] : [fullYear(numbers[1]), month, numbers[0]];
}
