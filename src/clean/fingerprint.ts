import { hashText } from '../text/hash.js';
import { isWestern, WESTERN_LETTERS } from '../text/western.js';

const NO_WESTERN_LETTERS = new RegExp(`[^${WESTERN_LETTERS}]+`, 'g');

/** 52 bits, the most that a number holds exactly: among a million entries, one look-up in four billion collides. */
export function fingerprint(text: string): number {
  return hashText(text, 1) * 2 ** 22 + (hashText(text, 2) >>> 8);
}

/** What near duplicates share: the text's letters, without case, spacing, punctuation or digits. */
export function skeleton(text: string): string {
  const western = isWestern(text) && text.toLowerCase().replace(NO_WESTERN_LETTERS, '').replaceAll('ß', 'ss');
  if (western) return western;
  const folded = text.normalize('NFKC').toUpperCase().toLowerCase().replaceAll('ς', 'σ');
  return folded.replace(/[^\p{L}\p{M}]+|\p{Variation_Selector}/gu, '') || folded;
}
