import { getHeapStatistics } from 'node:v8';

const HEAP_BYTES = getHeapStatistics().heap_size_limit;
const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

export interface PairSettings {
  /** Two documents pair by content only if published within this of each other. */
  windowMs: number;
  /** How far out of order a document may arrive and still find its whole window at once. */
  graceMs: number;
  /** How long, in event time, a document waits for a better partner before it chooses. */
  settleMs: number;
  /** How far one language may run ahead of a silent other before its documents stop waiting. */
  idleMs: number;
  /** How long a document waits for another with its `link`. */
  retentionMs: number;
  /** The most posts, pages or linked documents that one language keeps; past it the first to arrive leave. */
  maxDocuments: number;
  /** The same for articles, whose text is kept on disk. */
  maxArticles: number;
  /** Each language's window keeps this many whatever their dates, so that a small stream pairs at once in any order. */
  minArticles: number;
  /** How many articles are kept after their window for those that come late, and on a log for how long after they came. */
  maxArchived: number;
  archivedMs: number;
  /** The most partners that an arriving document takes. */
  partners: number;
  /** The least similarity of a pair, and the least as a share of either document's best. */
  minScore: number;
  minShareOfBest: number;
  /** How many translations of each word go into the query. */
  translations: number;
  bm25: { k1: number; k3: number; b: number };
  /** The window for posts, in place of `windowMs`. */
  postWindowMs: number;
  /** Groups of accounts that post the same things in different languages. */
  twins: string[][];
  /** How many articles are remembered to learn what each site repeats; 0 learns nothing. */
  siteMemory: number;
  /** Whether an article that repeats another word for word is passed over. */
  skipReprints: boolean;
}

export const defaultPairSettings: PairSettings = {
  windowMs: 5 * DAY_MS,
  graceMs: 6 * HOUR_MS,
  settleMs: 0,
  idleMs: 30 * DAY_MS,
  retentionMs: 365 * DAY_MS,
  maxDocuments: 200_000,
  // An article takes some 1,200 bytes of the heap while it is in the window, and 400 after.
  maxArticles: Math.floor(HEAP_BYTES / 5000),
  minArticles: 1000,
  maxArchived: Math.floor(HEAP_BYTES / 2500),
  archivedMs: 7 * DAY_MS,
  partners: 3,
  minScore: 0.08,
  minShareOfBest: 0.8,
  translations: 3,
  bm25: { k1: 1.5, k3: 3, b: 0.8 },
  postWindowMs: 12 * HOUR_MS,
  twins: [],
  siteMemory: 20_000,
  skipReprints: true,
};
