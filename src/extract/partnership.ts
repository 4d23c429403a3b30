import { clamp } from '../model/arrays/numeric.js';
import type { DocumentPair } from '../records/pairs.js';

/** How far two documents stand out as partners, from 0 to 1. A ratio to their rivals means the same with any lexicon. */
export function partnershipOf({ score, signals: { sourceField, targetField } }: DocumentPair): number {
  if (sourceField === undefined || targetField === undefined) return 1;
  return clamp(Math.log((score + 0.03) / ((sourceField + targetField) / 2 + 0.03)), 0, 1);
}

const PARTNERS = 0.6;

/** Whether content alone brought two documents together, and they do not stand out from their rivals. */
export function areStrangers(pair: DocumentPair): boolean {
  return pair.via === 'content' && partnershipOf(pair) < PARTNERS;
}
