import { createHash } from 'node:crypto';
import type { InputDocument } from '../../records/document.js';

export interface Seen {
  /** A digest of the entry as the feed last gave it. Unset while its article is still to be fetched. */
  version?: string;
  failures?: number;
  /** A digest of what was sent on, so that a feed that only touches its dates sends nothing twice. */
  sent?: string;
  firstSeenAt: string;
}

/** Entries that have left the feed, kept in case they return, as they do when a publisher's caches disagree. */
const REMEMBERED_AFTER_LEAVING = 1000;

export const digestOf = (...parts: (string | undefined)[]): string =>
  createHash('sha256').update(parts.join('\0')).digest('base64url').slice(0, 16);

export const versionOf = ({ title, text, html, publishedAt, meta }: InputDocument): string =>
  digestOf(title, text, html, publishedAt, meta?.updatedAt);

/** One feed's part of the poller's state. */
export class SeenEntries {
  readonly #prefix: string;
  readonly #entries: Map<string, Seen>;

  constructor(feedKey: string, state: Map<string, unknown>) {
    this.#prefix = `${feedKey}/`;
    this.#entries = new Map([...state].filter(([key]) => key.startsWith(this.#prefix)) as [string, Seen][]);
  }

  get(entry: InputDocument): Seen | undefined {
    return this.#entries.get(this.#keyOf(entry));
  }

  /** Returns the change to commit. */
  set(entry: InputDocument, seen: Seen): Map<string, unknown> {
    this.#entries.set(this.#keyOf(entry), seen);
    return new Map([[this.#keyOf(entry), seen]]);
  }

  /** Forgets the oldest entries that the feed no longer lists, and returns the changes to commit. */
  prune(listed: InputDocument[]): Map<string, unknown> {
    const keys = new Set(listed.map((entry) => this.#keyOf(entry)));
    const gone = [...this.#entries].filter(([key]) => !keys.has(key));
    gone.sort(([, a], [, b]) => b.firstSeenAt.localeCompare(a.firstSeenAt));
    const forgotten = gone.slice(REMEMBERED_AFTER_LEAVING).map(([key]) => key);
    for (const key of forgotten) this.#entries.delete(key);
    return new Map(forgotten.map((key) => [key, undefined]));
  }

  #keyOf({ id, title, text }: InputDocument): string {
    return this.#prefix + digestOf(id ?? title ?? text);
  }
}
