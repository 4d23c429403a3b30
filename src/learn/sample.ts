import { isDeletion } from '../records/deletion.js';
import type { Document } from '../records/document.js';
import { isInLanguages, type LanguagePair } from '../records/pairs.js';

export const COLD_START_PASSES = 8;
/** Self-teaching learns from the start of the input, up to this many characters, so that its memory and time are bounded. */
export const SAMPLE_CHARACTERS = 20_000_000;
/** What a document counts for beside its text. */
export const DOCUMENT_CHARACTERS = 100;
/** Fewer translations than this teach too few words to mine with. */
export const FEW_TRANSLATIONS = 100;

/**
 * How much a stream's sample must grow before it teaches again, so that all the teachings together cost a few times
 * the last. A flush asks for less, since nothing more may come.
 */
const GROWTH = { running: 3, atFlush: 1.3 };

/** How much of a stream self-teaching has to learn from. */
export interface SampleSize {
  documents: number;
  characters: number;
  /** The characters that it had when it last taught. */
  taught: number;
}

export const emptySample = (): SampleSize => ({ documents: 0, characters: 0, taught: 0 });

export const canTeach = (document: Document, languages: LanguagePair): boolean =>
  isInLanguages(document, languages) && !isDeletion(document);

export const isFull = ({ characters }: SampleSize): boolean => characters >= SAMPLE_CHARACTERS;

/** Counts a document in, and says so, if it belongs in the sample and there is room. */
export function addToSample(size: SampleSize, document: Document, languages: LanguagePair): boolean {
  if (isFull(size) || !canTeach(document, languages)) return false;
  size.documents++;
  size.characters += DOCUMENT_CHARACTERS + document.text.length;
  return true;
}

/** Whether the sample is to teach before the stream's next record. If so, it is noted as having taught. */
export function takeTurn(size: SampleSize, isAtFlush: boolean, roundDocuments: number): boolean {
  const hasGrown = isAtFlush
    ? size.characters >= GROWTH.atFlush * size.taught
    : size.characters >= GROWTH.running * size.taught && size.documents >= roundDocuments;
  if (size.characters === size.taught || !(hasGrown || isFull(size))) return false;
  size.taught = size.characters;
  return true;
}
