import type { Document, DocumentKind, Span } from './document.js';

/** Two languages; `source` comes first in `es-en`. */
export interface LanguagePair {
  source: string;
  target: string;
}

export function languagesOf(
  models: readonly { languages: LanguagePair }[],
  more: readonly LanguagePair[] = [],
): string[] {
  const pairs = [...models.map(({ languages }) => languages), ...more];
  return [...new Set(pairs.flatMap(({ source, target }) => [source, target]))];
}

export function isInLanguages({ lang }: Pick<Document, 'lang'>, { source, target }: LanguagePair): boolean {
  return lang === source || lang === target;
}

/** Two documents that may hold translations of each other. */
export interface DocumentPair {
  source: Document;
  target: Document;
  /** Similarity from 0 to 1, the same whichever document came first. */
  score: number;
  /** The pairing strategy that found it, such as `content` or `link`. */
  via: string;
  /** What pairing saw and `extract` cannot, such as the scores of each document's rivals in the window. */
  signals: Record<string, number>;
}

/** One unbroken stretch of a document. */
export interface PairSide extends Span {
  doc: string;
  lang: string;
  text: string;
  /** Set when `start` and `end` count in the document's title rather than its text. */
  field?: 'title';
  url?: string;
  publishedAt?: string;
  /** The terms that its document declares: a name, an address or a notice. */
  license?: string;
  /** The user's own facts about its document. */
  meta?: Record<string, string>;
}

/** A sentence pair inside a passage. The spans count in the passage's own two texts. */
export interface SentenceLink {
  source: Span;
  target: Span;
  score: number;
}

export const pairKinds = ['sentence', 'fragment', 'passage'] as const;

export interface MinedPair {
  /** A hash of the two normalised texts, so that every sink can be idempotent. */
  id: string;
  kind: (typeof pairKinds)[number];
  method: string;
  /** The probability that the two sides translate each other. */
  score: number;
  /** The id of the model that mined it. */
  model: string;
  /** 0-based `i-j` links between the words that `tokenize` finds in each side. */
  alignment: string;
  /** The kind of document it came from. */
  origin: DocumentKind;
  /** Warnings that do not drop a pair, such as `machine-translated`. */
  flags?: string[];
  source: PairSide;
  target: PairSide;
  /** The side that the other was translated from, where there is evidence. */
  original?: 'source' | 'target';
  /** Only a passage has them. */
  sentences?: SentenceLink[];
}

/** The flag of a pair from a document whose publisher has opted out of mining or training. */
export const OPTED_OUT = 'opted-out';

/** schemas/dropped-pair.avsc */
export interface DroppedPair {
  /** The step and its reason, such as `clean.numbers`. */
  reason: string;
  pair: MinedPair;
}

/** Two texts that translate each other: a line of a seed corpus or an entry of a dictionary. */
export type TextPair = readonly [source: string, target: string];

/** A probability as a pair's `score` gives it. */
export const roundedScore = (probability: number): number => Math.round(probability * 1e4) / 1e4;

/** A pair from any file that `eval` reads; only the texts are certain to be there. */
export interface ListedPair {
  source: Pick<PairSide, 'text'> & Partial<PairSide>;
  target: Pick<PairSide, 'text'> & Partial<PairSide>;
  kind?: MinedPair['kind'];
  score?: number;
}

/** The side that passes the test, if just one does. */
export function onlySide(
  test: (side: 'source' | 'target', other: 'source' | 'target') => boolean | undefined,
): MinedPair['original'] {
  const [source, target] = [test('source', 'target'), test('target', 'source')];
  return !source === !target ? undefined : source ? 'source' : 'target';
}
