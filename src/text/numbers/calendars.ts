import { OTHER_MONTHS } from '../cldr.js';
import { anyWord, convert, type Quantity } from './quantity.js';

interface Calendar {
  /** The years that are met in writing. */
  years: [first: number, last: number];
  /** The script of its users, or the letters that name it in other scripts, beside the number. */
  sign: RegExp;
  /** The Gregorian year in which a year of it begins, and the next if it reaches into that. */
  toGregorian(year: number): number[];
}

const across = (offset: number) => (year: number) => [year + offset, year + offset + 1];
/** "#" stands for the number. */
const CALENDARS: Calendar[] = [
  // Buddhist; Sri Lanka and Myanmar begin its year in May.
  { years: [2300, 2700], sign: /[\u0e01-\u0eff]|B\.?E\b/, toGregorian: (year) => [year - 543] },
  { years: [2300, 2700], sign: /[\u0d80-\u0dff\u1000-\u109f\u1780-\u17ff]/, toGregorian: across(-544) },
  // Burmese
  { years: [1100, 1450], sign: /[\u1000-\u109f]/, toGregorian: across(638) },
  // Solar Hijri, in Iran and Afghanistan. The letters are those that Arabic lacks.
  { years: [1200, 1499], sign: /[پچژگکی]|سال|# ?(?:ه\.? ?ش|S\.?H\b|A\.?P\b)/, toGregorian: across(621) },
  // Lunar Hijri
  {
    years: [1000, 1499],
    sign: /[\u0621-\u064a]|# ?(?:A\.?H\b|H\b|[Hh]i[jc]r|হিজরি)|\bA\.?H\.? #/,
    toGregorian: (year) => [...new Set([0, 0.97].map((part) => Math.floor(621.5774 + 0.970224 * year + part)))],
  },
  // Ethiopian
  {
    years: [1800, 2100],
    sign: /[\u1200-\u135a]|# ?\(?(?:E\.?C\b|A\.?L\.?I\b)|\bA\.?L\.?I\.? #/,
    toGregorian: across(7),
  },
  // Hebrew
  { years: [5500, 5900], sign: /[\u05d0-\u05ea]/, toGregorian: across(-3761) },
  // Vikram Samvat, in Nepal. Hindi has the same script, so a year that could be Gregorian must be marked.
  { years: [2035, 2150], sign: /[\u0900-\u097f]/, toGregorian: across(-57) },
  { years: [1700, 2150], sign: /वि\.? ?सं|संवत|सालमा|सालको|# ?B\.?S\b/, toGregorian: across(-57) },
  // Saka and Bengali
  { years: [1700, 2000], sign: /शक[े ]|Saka/, toGregorian: across(78) },
  { years: [1200, 1499], sign: /[\u0980-\u09ff]/, toGregorian: across(593) },
];

/** Years counted from a reign or a republic, with the Gregorian year before their first. */
const ERAS: [sign: RegExp, offset: number][] = [
  [/(?:令和|Reiwa) ?#/, 2018],
  [/(?:平成|Heisei) ?#/, 1988],
  [/(?:昭和|Sh[oō]wa) ?#/, 1925],
  [/(?:大正|Taish[oō]) ?#/, 1911],
  [/(?:明治|Meiji) ?#/, 1867],
  [/(?:民[國国]|Minguo|주체) ?#/, 1911],
];
const ANY_ERA = new RegExp(ERAS.map(([sign]) => sign.source).join('|'));
/** Taiwan mostly leaves its era unnamed. */
const REPUBLIC_YEARS = [80, 130];

const NEPALI_MONTHS = 'बैशाख|वैशाख|जेठ|असार|साउन|भदौ|असोज|कात्तिक|कार्तिक|मंसिर|मङ्सिर|पुस|पुष|माघ|फागुन|चैत|गते';
let months: { begins: string; pattern: RegExp }[] | undefined;
const monthPatterns = (): NonNullable<typeof months> =>
  Object.entries({ ...OTHER_MONTHS, moves: `${OTHER_MONTHS.moves}|${NEPALI_MONTHS}` }).map(([begins, names]) => {
    const name = anyWord(names);
    const pattern = String.raw`#\S{0,2} ב?${name}(?:ماه)?(?![\p{L}\p{M}])|(?<![\p{L}\p{M}])[በየከ]?${name} #`;
    return { begins, pattern: new RegExp(pattern, 'iu') };
  });
const MAY_NAME_MONTH = /[\u05d0-\u137f]/;

function readDay(quantity: Quantity, context: string): void {
  const month = (months ??= monthPatterns()).find(({ pattern }) => pattern.test(context));
  if (!month) return;
  if (month.begins === 'moves') return convert(quantity, ...Array.from({ length: 31 }, (_, day) => day + 1));
  const [inMonth, onDay] = month.begins.split('-').map(Number);
  const dayOf = (late: number): number =>
    new Date(Date.UTC(2025, inMonth - 1, onDay + quantity.values[0] - 1 + late)).getUTCDate();
  convert(quantity, dayOf(-1), dayOf(0), dayOf(1));
}

/** Notes the Gregorian year or day that a number may be, where the words around it belong to another calendar. */
export function readCalendar(quantity: Quantity, before: string, after: string): void {
  const [value] = quantity.values;
  if (quantity.scaled || !Number.isInteger(value)) return;
  const context = `${before}#${after}`;
  if (value >= 1000) {
    for (const { years, sign, toGregorian } of CALENDARS)
      if (value >= years[0] && value <= years[1] && sign.test(context)) convert(quantity, ...toGregorian(value));
  } else if (value <= REPUBLIC_YEARS[1]) {
    const offset = ANY_ERA.test(context) ? ERAS.find(([sign]) => sign.test(context))![1] : undefined;
    if (offset !== undefined) convert(quantity, value + offset);
    else if (value >= REPUBLIC_YEARS[0] && /^ ?年(?!代)/.test(after)) convert(quantity, value + 1911);
    else if (value <= 32 && MAY_NAME_MONTH.test(context)) readDay(quantity, context);
  }
}
