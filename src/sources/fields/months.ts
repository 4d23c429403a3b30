import { baseLanguage } from '../../text/language-tag.js';

/** A month of the Gregorian calendar, or of one that news is dated by in Iran, Afghanistan or Ethiopia. */
export interface Month {
  month: number;
  calendar: Calendar;
}
export type Calendar = 'gregory' | 'persian' | 'ethiopic';

const DAY_MS = 86_400_000;
const english = 'january february march april may june july august september october november december'.split(' ');
const weekdays = /^(mon|tue|wed|thu|fri|sat|sun)([a-z]*day)?$|^(gmt|utc|[a-z]{1,2}[sd]t)$/;
/** The locales to ask when a text's language is not known, or is stated wrongly. */
const BY_SCRIPT: [RegExp, string][] = [
  [/[\u0370-\u03ff]/, 'el'],
  [/[\u0400-\u04ff]/, 'ru uk bg sr mk kk be'],
  [/[\u0530-\u05ff]/, 'hy he'],
  [/[\u0600-\u06ff]/, 'ar ar-SY ar-MA ar-DZ fa fa-AF ur ps'],
  [/[\u0900-\u09ff]/, 'hi mr ne bn'],
  [/[\u0a00-\u0b7f]/, 'pa gu or'],
  [/[\u0b80-\u0dff]/, 'ta te kn ml si'],
  [/[\u0e00-\u10ff\u1780-\u17ff]/, 'th lo my ka km'],
  [/[\u1200-\u137f]/, 'am ti'],
  [/./, 'es fr de it pt nl ca ro pl cs sv da nb fi hu tr id sw'],
];
/** CLDR has Sinhala's old names of the months, and its newspapers use these. */
const SINHALA = 'ජනවාරි පෙබරවාරි මාර්තු අප්රේල් මැයි ජූනි ජූලි අගෝස්තු සැප්තැම්බර් ඔක්තෝබර් නොවැම්බර් දෙසැම්බර්';
const OWN_CALENDARS: Record<string, Calendar> = { fa: 'persian', ps: 'persian', am: 'ethiopic', ti: 'ethiopic' };

/** Without accents, dots and joiners, and with one form of the Arabic letters that are typed in several. */
const fold = (word: string): string =>
  word
    .normalize('NFD')
    .toLowerCase()
    .replace(/[\u0300-\u036f\u064b-\u0655]|[.\u200b-\u200f]/g, '')
    .replace(/[یى]/g, 'ي')
    .replaceAll('ک', 'ك')
    .replaceAll('ı', 'i');

/** Writers of Indic scripts spell a borrowed name with several vowels and nasals. */
const consonantsOf = (name: string): string => name.replace(/[नमনম][्্]|\p{M}/gu, '');

const formats = new Map<Calendar, Intl.DateTimeFormat>();

function partsIn(calendar: Calendar, ms: number): [year: number, month: number, day: number] {
  if (!formats.has(calendar)) formats.set(calendar, new Intl.DateTimeFormat('en-US', { calendar, timeZone: 'UTC' }));
  const [month, day, year] = formats.get(calendar)!.format(ms).match(/\d+/g)!.map(Number);
  return [year, month, day];
}

/** Midnight of a day in any of the calendars; NaN if there is no such day. */
export function midnightOf(year: number, month: number, day: number, calendar: Calendar = 'gregory'): number {
  if (calendar === 'gregory') {
    const ms = Date.UTC(year, month - 1, day);
    return new Date(ms).getUTCDate() === day && month >= 1 && month <= 12 ? ms : NaN;
  }
  const newYear = calendar === 'persian' ? Date.UTC(year + 621, 2, 21) : Date.UTC(year + 7, 8, 11);
  const near = newYear + ((month - 1) * 30 + day - 1) * DAY_MS;
  for (let ms = near - 2 * DAY_MS; ms < near + 9 * DAY_MS; ms += DAY_MS)
    if (String(partsIn(calendar, ms)) === String([year, month, day])) return ms;
  return NaN;
}

const byLocale = new Map<string, Map<string, Month>>();

/** Month names from the runtime's own calendar data, as they stand alone and inside a date. Built only when needed. */
function monthsOf(locale: string): Map<string, Month> {
  if (byLocale.has(locale)) return byLocale.get(locale)!;
  const months = new Map<string, Month>();
  if (locale === 'si')
    SINHALA.split(' ').forEach((name, at) => months.set(fold(name), { month: at + 1, calendar: 'gregory' }));
  const isKnown = /^[a-z]{2,3}(-[A-Z]{2})?$/.test(locale) && Intl.DateTimeFormat.supportedLocalesOf(locale).length > 0;
  for (const calendar of isKnown ? new Set(['gregory' as const, OWN_CALENDARS[locale.slice(0, 2)] ?? 'gregory']) : []) {
    const year = { gregory: 2001, persian: 1380, ethiopic: 1994 }[calendar];
    const days = Array.from({ length: 13 }, (_, at) => midnightOf(year, at + 1, 3, calendar)).filter(Boolean);
    for (const style of [{ month: 'long' }, { month: 'long', day: 'numeric' }, { month: 'short' }] as const) {
      const format = new Intl.DateTimeFormat(locale, { ...style, calendar, timeZone: 'UTC' });
      days.forEach((ms, at) => {
        const name = fold(format.formatToParts(ms).find(({ type }) => type === 'month')?.value ?? '');
        // Catalan writes "de març" and "d’abril".
        for (const form of [name, name.replace(/^d(e |’)/, '')])
          if (!months.has(form)) months.set(form, { month: at + 1, calendar });
      });
    }
  }
  return byLocale.set(locale, months).get(locale)!;
}

/** The month of a lower-case name or abbreviation. The text's language comes first: listopad is October in Croatian alone. */
export function monthNamed(word: string, lang?: string): Month | undefined {
  const name = fold(word);
  if (name.length < 2 || weekdays.test(name)) return undefined;
  const index = name.length < 3 ? -1 : english.findIndex((month) => month.startsWith(name));
  if (index >= 0) return { month: index + 1, calendar: 'gregory' };
  const own = lang && baseLanguage(lang);
  const others = name.length < 3 && /^[a-z]/.test(name) ? '' : BY_SCRIPT.find(([script]) => script.test(name))![1];
  const locales = [own === 'en' ? '' : own, ...others.split(' ')].filter((locale): locale is string => Boolean(locale));
  for (const locale of locales) if (monthsOf(locale).has(name)) return monthsOf(locale).get(name);
  if (name < '\u0400') return undefined;
  const consonants = consonantsOf(name);
  const known = locales.flatMap((locale) => [...monthsOf(locale)]);
  const isCutShort = (full: string): boolean => name.length >= 3 && full.startsWith(name);
  const alike = known.filter(
    ([full]) => (consonants.length > 1 && consonantsOf(full) === consonants) || isCutShort(full),
  );
  return alike.every(([, { month }]) => month === alike[0][1].month) ? alike[0]?.[1] : undefined;
}
