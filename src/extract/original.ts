import type { Document } from '../records/document.js';
import { type DocumentPair, type MinedPair, onlySide } from '../records/pairs.js';

const SIDES = ['source', 'target'] as const;
const DAY_MS = 86_400_000;
/** Versions that come out closer than this were released together. */
const LEAST_LEAD_MS = 5 * 60_000;

function cameFirst(one: Document, other: Document): boolean {
  // The day of a crawl says nothing of when a page was written.
  const [first, second] = [one, other].map(({ publishedAt, meta }) =>
    Date.parse(publishedAt ?? '') === Date.parse(meta?.crawledAt ?? '') ? NaN : Date.parse(publishedAt ?? ''),
  );
  // Midnight stands for any hour of that day.
  return second - first >= (first % DAY_MS === 0 ? DAY_MS : LEAST_LEAD_MS);
}

/** What the two documents say by themselves: by a mark of machine translation, their dates, or hreflang's `x-default`. */
export function statedOriginal(documents: DocumentPair): MinedPair['original'] {
  const defaults = SIDES.flatMap((side) => documents[side].meta?.defaultUrl ?? []);
  return (
    onlySide((_, other) => documents[other].meta?.machineTranslated === 'true') ??
    onlySide((side, other) => cameFirst(documents[side], documents[other])) ??
    onlySide((side) => defaults.includes(documents[side].url!))
  );
}
