import { setTimeout as sleep } from 'node:timers/promises';
import type { InputDocument } from '../../records/document.js';
import type { Count } from '../../records/tally.js';
import type { Secrets } from './secrets.js';

export interface LiveContext {
  /** What earlier runs committed. */
  state: Map<string, unknown>;
  signal: AbortSignal;
  warn(message: string): void;
  info?(message: string): void;
  /** The health of each address that the source follows. Changes to it are saved with the next commit, or soon. */
  health?: Record<string, SourceHealth>;
  /** Stores documents and state changes together or not at all; `undefined` deletes a key. Calls take turns. */
  commit(documents: InputDocument[], changes: Map<string, unknown>): Promise<void>;
  /** Take what is there now, then return. */
  once?: boolean;
  count?: Count;
  /** The languages being mined, into which hreflang is followed. */
  languages?: string[];
  /** Opted-out documents are mined too, so their text is needed. */
  ignoreOptOuts?: boolean;
  secrets?: Secrets;
}

/** Runs until its signal aborts. It outlasts any fault of the network, and rejects only when a commit does. */
export interface LiveSource {
  name: string;
  /** It has no end, so a run that takes only what is waiting leaves it alone. */
  isEndless?: boolean;
  run(context: LiveContext): Promise<void>;
}

/** Resolves early, without an error, when the signal aborts. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  if (ms > 0) await sleep(Math.min(ms, 2 ** 31 - 1), undefined, { signal }).catch(() => {});
}

/** Doubles with each failure, with jitter, so that many clients of one server do not return together. */
export function backoffMs(firstMs: number, failures: number, longestMs: number): number {
  return Math.min(firstMs * 2 ** failures, Math.max(firstMs, longestMs)) * (1 + Math.random() / 5);
}

export interface Fault {
  /** One of a few fixed words, such as `http-503` or `timeout`, fit for a metric's label. */
  cause: string;
  message: string;
}

/** What is kept of one feed, sitemap, list, timeline or stream. Times are by the wall clock. */
export interface SourceHealth {
  /** Holds no secret. */
  name: string;
  /** A `degraded` source gives less than it should; a `failing` one gives nothing. */
  state: 'untried' | 'ok' | 'degraded' | 'failing';
  sinceMs: number;
  lastSuccessMs?: number;
  /** It stays after the source has recovered. */
  lastError?: Fault & { atMs: number };
  items: number;
  lastItemMs?: number;
  /** Entries whose articles are still to be fetched. */
  waiting?: number;
  /** Unset while a stream is connected. */
  nextTryMs?: number;
  /** Set for a site, an OPML list or a sitemap index: how many sources it names. It gives no items itself. */
  lists?: number;
}
