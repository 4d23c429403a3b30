import type { Model, Side } from '../model/model.js';
import type { Document } from '../records/document.js';
import type { Journal, Restorable } from '../records/journal.js';
import type { DocumentPair } from '../records/pairs.js';
import type { Count } from '../records/tally.js';
import type { PairSettings } from './settings.js';
import type { Spill } from './spill.js';

export interface StrategyContext {
  model: Model;
  settings: PairSettings;
  /** The strategy's own part of the journal. */
  journal: Journal;
  count: Count;
  spill: Spill;
  /** Whether this shard keeps the document. Every shard probes with it. */
  stores(document: Document): boolean;
}

/** One way to find partners. Given the same input in the same order it gives the same pairs, restored or not. */
export interface Strategy extends Restorable {
  /** `arrivedMs` is when the document was written to the log, if there is one. */
  add(document: Document, side: Side, arrivedMs?: number): DocumentPair[];
  /** Whether some documents have waited too long for a flush. */
  readonly needsFlush?: boolean;
  /** Whether this very document is here already. */
  holds?(document: Document, side: Side): boolean;
  /** Pairs a document of another kind with those here that its address or hreflang leads to. */
  byAddress?(document: Document, side: Side): DocumentPair[];
  /** Takes out a document that was paired another way. */
  remove?(id: string, side: Side): void;
  /** Releases whatever waits to settle. */
  flush(): DocumentPair[];
  useModel(model: Model): void;
  /** The documents it holds. */
  readonly size: number;
}

/** Puts a document and its partner in the language pair's order. */
export function pairOf(
  document: Document,
  side: Side,
  partner: Document,
  found: Pick<DocumentPair, 'score' | 'via' | 'signals'>,
): DocumentPair {
  return side === 0 ? { source: document, target: partner, ...found } : { source: partner, target: document, ...found };
}

/** A document's event time, or NaN if it has none. */
export function timeOf({ publishedAt }: Document): number {
  return publishedAt === undefined ? NaN : Date.parse(publishedAt);
}

/** Whether a document is the very one that the strategy holds under its id. It is then counted as dropped. */
export function dropsRepeat(
  { count }: StrategyContext,
  known: { document: Document } | undefined,
  document: Document,
): boolean {
  if (!known || !isRepeat(known.document, document)) return false;
  count('dropped.pair.repeated');
  return true;
}

/** Whether a document with a known id brings nothing new. */
export function isRepeat(known: Document, document: Document): boolean {
  return known.text === document.text && known.title === document.title;
}
