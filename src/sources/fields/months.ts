const english = 'january february march april may june july august september october november december'.split(' ');
const weekdays = /^(mon|tue|wed|thu|fri|sat|sun)([a-z]*day)?$|^(gmt|utc|[a-z]{1,2}[sd]t)$/;
const locales = 'es fr de it pt nl ca ro pl cs sv da nb fi hu tr ru uk bg el ar ar-SY fa he hi bn ur id sw si ta';

let otherMonths: Map<string, number> | undefined;

const fold = (word: string): string =>
  word
    .normalize('NFD')
    .toLowerCase()
    .replace(/[\u0300-\u036f.]/g, '');

/** Month names from the runtime's own calendar data, as they stand alone and inside a date. Built only when needed. */
function loadOtherMonths(): Map<string, number> {
  const months = new Map<string, number>();
  for (const locale of locales.split(' ')) {
    for (const style of [{ month: 'long' }, { month: 'long', day: 'numeric' }, { month: 'short' }] as const) {
      const format = new Intl.DateTimeFormat(locale, { ...style, calendar: 'gregory', timeZone: 'UTC' });
      for (let month = 1; month <= 12; month++) {
        const parts = format.formatToParts(Date.UTC(2001, month - 1, 15));
        const name = fold(parts.find(({ type }) => type === 'month')?.value ?? '');
        if (!months.has(name)) months.set(name, month);
      }
    }
  }
  return months;
}

/** 1 to 12 for a lower-case month name or its abbreviation. */
export function monthNamed(word: string): number | undefined {
  const index = english.findIndex((name) => name.startsWith(word));
  if (index >= 0) return index + 1;
  return weekdays.test(word) ? undefined : (otherMonths ??= loadOtherMonths()).get(fold(word));
}
