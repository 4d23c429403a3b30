import type { Document, Span } from '../records/document.js';
import { withoutAccents } from './stem.js';

/** The keys of a document's `meta` that say which stretches of it its site repeats, as "0-12 480-560". */
export const REPEATED = { title: 'repeatedTitle', text: 'repeatedText' } as const;

const TITLE_SEPARATOR = /\s*[|｜¦]\s*|\s+(?:[-–—·•»]|::)\s+|(?<=\p{sc=Han})[_-]+(?=\p{sc=Han})/gu;

export function hostOf(url: string | undefined): string | undefined {
  return url !== undefined && URL.canParse(url) ? new URL(url).hostname.replace(/^www\./, '') || undefined : undefined;
}

/** Whether a piece of a title is the site's name, as "The Daily Post" is on dailypost.example. */
export function namesHost(piece: string, url: string | undefined): boolean {
  const letters = withoutAccents(piece.toLowerCase()).replace(/[^a-z\d]/g, '');
  const labels = hostOf(url)?.replaceAll('-', '').split('.').slice(0, -1) ?? [];
  const isIn = (label: string): boolean =>
    label.includes(letters) || (letters.includes(label) && 2 * label.length >= letters.length);
  return letters.length > 1 && labels.some(isIn);
}

/** The stretches of a text between the matches of a global pattern, which never matches nothing. */
export function piecesOf(text: string, separator: RegExp): Span[] {
  const pieces: Span[] = [];
  let start = 0;
  for (let found; (found = separator.exec(text)); start = separator.lastIndex) {
    if (found.index > start) pieces.push({ start, end: found.index });
  }
  return start < text.length ? [...pieces, { start, end: text.length }] : pieces;
}

/** A title's headline, section and site name, in their order. */
export function titlePieces(title: string): Span[] {
  return piecesOf(title, TITLE_SEPARATOR);
}

/** The longest piece of a title. */
export function headlineOf(title: string): string {
  return titlePieces(title)
    .map(({ start, end }) => title.slice(start, end).trim())
    .reduce((longest, piece) => (piece.length > longest.length ? piece : longest), '');
}

export function formatSpans(spans: readonly Span[]): string {
  return spans.map(({ start, end }) => `${start}-${end}`).join(' ');
}

/** What the document's site was found to repeat in its title or its text, in order. */
export function repeatedIn({ meta }: Document, field: keyof typeof REPEATED): Span[] {
  const noted = meta?.[REPEATED[field]];
  if (!noted) return [];
  return Array.from(noted.matchAll(/(\d+)-(\d+)/g), ([, start, end]) => ({
    start: Number(start),
    end: Number(end),
  }));
}
