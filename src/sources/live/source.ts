import { setTimeout as sleep } from 'node:timers/promises';
import type { InputDocument } from '../../records/document.js';
import type { Count } from '../../records/tally.js';

export interface LiveContext {
  /** What earlier runs committed. */
  state: Map<string, unknown>;
  signal: AbortSignal;
  warn(message: string): void;
  /** Stores documents and state changes together or not at all; `undefined` deletes a key. One call at a time. */
  commit(documents: InputDocument[], changes: Map<string, unknown>): Promise<void>;
  /** Take what is there now, then return. */
  once?: boolean;
  count?: Count;
}

/** Runs until its signal aborts. It outlasts any fault of the network, and rejects only when a commit does. */
export interface LiveSource {
  name: string;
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

/** An address fit for a log: a password or a query may be a secret. */
export function displayUrl(url: string): string {
  if (!URL.canParse(url)) return url.slice(0, 200);
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname}`;
}
