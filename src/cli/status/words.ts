import type { Report, Time } from '../../pipeline/status/report.js';
import { formatCount } from '../../text/format-count.js';
import { languageName } from '../../text/language-tag.js';

export const named = (lang: string): string => (languageName(lang) ? `${languageName(lang)} (${lang})` : lang);

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** How long before the report; Infinity for never. */
export const ageMs = (report: Report, time: Time): number =>
  time ? Date.parse(report.at) - Date.parse(time) : Infinity;

export function span(ms: number): string {
  const seconds = Math.max(0, Math.round(ms / 1000));
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86_400)} days`;
}

export const ago = (report: Report, time: Time): string => (time ? `${span(ageMs(report, time))} ago` : 'never');

/** The first few, and how many more. */
export function someOf(names: string[], most: number): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}

export function overflowNote(evictedEarly = 0): string | undefined {
  if (evictedEarly === 0) return undefined;
  return `A full window has evicted ${counted(evictedEarly, 'document')} early, so pairs may be missing. Raise --max-documents.`;
}
