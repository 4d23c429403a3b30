import { isDeletion } from '../records/deletion.js';
import type { Document } from '../records/document.js';
import { isInLanguages, type LanguagePair } from '../records/pairs.js';

export const COLD_START_PASSES = 8;
/** By default, the documents between two chances to change model. */
export const ROUND_DOCUMENTS = 50;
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

/** A full sample in which a language has less than this share is not the last. */
const LEAST_SHARE = 0.02;

/** How much of a stream self-teaching has to learn from. */
export interface SampleSize {
  documents: number;
  characters: number;
  /** The characters that it had when it last taught. */
  taught: number;
  /** The characters of each language, and those that the rarer had when it last taught. Earlier releases kept neither. */
  sides?: [number, number];
  rarerTaught?: number;
}

export const emptySample = (): SampleSize => ({ documents: 0, characters: 0, taught: 0, sides: [0, 0] });

export const canTeach = (document: Document, languages: LanguagePair): boolean =>
  isInLanguages(document, languages) && !isDeletion(document);

export const isFull = ({ characters }: SampleSize): boolean => characters >= SAMPLE_CHARACTERS;

const rarerIn = ({ sides, characters }: SampleSize): number => (sides ? Math.min(...sides) : characters);
const isLopsided = (size: SampleSize): boolean => rarerIn(size) < LEAST_SHARE * size.characters;

/**
 * Counts a document in, and says so, if it belongs in the sample and there is room. A sample that one language has filled
 * starts afresh, since the other may have yet to come.
 */
export function addToSample(size: SampleSize, document: Document, languages: LanguagePair): boolean {
  if (!canTeach(document, languages)) return false;
  if (isFull(size) && isLopsided(size)) Object.assign(size, emptySample(), { taught: SAMPLE_CHARACTERS });
  if (isFull(size)) return false;
  const characters = DOCUMENT_CHARACTERS + document.text.length;
  size.documents++;
  size.characters += characters;
  if (size.sides) size.sides[document.lang === languages.source ? 0 : 1] += characters;
  return true;
}

/** Whether the sample is to teach before the stream's next record. If so, it is noted as having taught. */
export function takeTurn(size: SampleSize, isAtFlush: boolean, roundDocuments: number): boolean {
  const { characters, taught, rarerTaught = size.sides ? 0 : taught } = size;
  const [rarer, growth] = [rarerIn(size), isAtFlush ? GROWTH.atFlush : GROWTH.running];
  const hasGrown = characters >= growth * taught || rarer >= growth * rarerTaught;
  const isDue = hasGrown && (isAtFlush || size.documents >= roundDocuments);
  const isLast = isFull(size) && (rarer > rarerTaught || !isLopsided(size));
  if (rarer === 0 || characters === taught || !(isDue || isLast)) return false;
  [size.taught, size.rarerTaught] = [characters, rarer];
  return true;
}
