import { createHash } from 'node:crypto';
import type { InputDocument } from '../../records/document.js';

/** An entry whose article is still to be fetched. It is kept whole, since it may leave the feed meanwhile. */
export interface Waiting {
  entry: InputDocument;
  sinceMs: number;
  retryAtMs?: number;
  retrySetAtMs?: number;
  /** No feed lists it: another article's hreflang names it. */
  isFollowed?: boolean;
}

export interface Seen {
  /** A digest of the entry as it was last dealt with. Unset until its article is first fetched or given up. */
  version?: string;
  waiting?: Waiting;
  failures?: number;
  /** A digest of what was sent on, so that a feed that only touches its dates sends nothing twice. */
  sent?: string;
  /** A digest of the address of the article that was sent on. */
  article?: string;
  /** A digest of the settings under which its article was given up. Under others it is tried again. */
  givenUpUnder?: string;
  firstSeenAt: string;
  /** It was reached by hreflang, and `sent` is a digest of its text alone. */
  isFollowed?: boolean;
  /** The id of an article that was first reached so. An entry that lists it later keeps that id. */
  id?: string;
}

/** For each article, the entry that sent it on. */
export type Senders = Map<string, { key: string; seen: Seen }>;

/** Entries that have left the feed, kept in case they return, as they do when a publisher's caches disagree. */
const REMEMBERED_AFTER_LEAVING = 1000;

export const digestOf = (...parts: (string | undefined)[]): string =>
  createHash('sha256').update(parts.join('\0')).digest('base64url').slice(0, 16);

export const versionOf = ({ title, text, html, publishedAt, meta }: InputDocument): string =>
  digestOf(title, text, html, publishedAt, meta?.updatedAt, ...(meta?.alternates ? [meta.alternates] : []));

/** The same for a link from a feed, which may say where the reader came from, and for one from a sitemap. */
export function articleOf(url: string): string {
  if (!URL.canParse(url)) return digestOf(url);
  const { host, pathname, searchParams } = new URL(url);
  const query = [...searchParams].filter(([name]) => !/^(utm_|at_|ns_|(ref|xtor|ocid|cmp|rss)$)/i.test(name));
  return digestOf(host, pathname, ...query.flat());
}

/** One feed's part of the poller's state. */
export class SeenEntries {
  readonly #prefix: string;
  readonly #entries = new Map<string, Seen>();
  readonly #waiting = new Map<string, Waiting>();

  /** All feeds share `senders`. */
  constructor(
    feedKey: string,
    state: Map<string, unknown>,
    private readonly senders: Senders,
  ) {
    this.#prefix = `${feedKey}/`;
    for (const [key, seen] of state) if (key.startsWith(this.#prefix)) this.#put(key, seen as Seen);
  }

  get size(): number {
    return this.#entries.size;
  }

  get waiting(): ReadonlyMap<string, Waiting> {
    return this.#waiting;
  }

  get(entry: InputDocument): Seen | undefined {
    return this.#entries.get(this.#keyOf(entry));
  }

  /** Two copies of an article under two ids would be each other's rivals in the window. */
  isSentElsewhere({ entry, isFollowed }: Pick<Waiting, 'entry' | 'isFollowed'>): boolean {
    const sender = this.senders.get(articleOf(entry.url!));
    return sender !== undefined && (isFollowed || (!sender.seen.isFollowed && !sender.key.startsWith(this.#prefix)));
  }

  /** What is known of the entry's article, if it was sent because hreflang led to it. */
  followedTo({ url }: InputDocument): Seen | undefined {
    const seen = url === undefined ? undefined : this.senders.get(articleOf(url))?.seen;
    return seen?.isFollowed ? seen : undefined;
  }

  /** Returns the change to commit. */
  set(entry: InputDocument, seen: Seen): [key: string, Seen] {
    this.#put(this.#keyOf(entry), seen);
    return [this.#keyOf(entry), seen];
  }

  /** Forgets the oldest entries that the feed no longer lists, and returns the changes to commit. */
  prune(listed: InputDocument[]): Map<string, unknown> {
    const keys = new Set(listed.map((entry) => this.#keyOf(entry)));
    const gone = [...this.#entries].filter(([key, { waiting }]) => !keys.has(key) && !waiting);
    gone.sort(([, a], [, b]) => b.firstSeenAt.localeCompare(a.firstSeenAt));
    return this.forget(gone.slice(REMEMBERED_AFTER_LEAVING).map(([key]) => key));
  }

  forget(keys = [...this.#entries.keys()]): Map<string, unknown> {
    for (const key of keys) this.#put(key, undefined);
    return new Map(keys.map((key) => [key, undefined]));
  }

  #put(key: string, seen: Seen | undefined): void {
    const earlier = this.#entries.get(key)?.article;
    if (earlier && this.senders.get(earlier)?.key === key) this.senders.delete(earlier);
    if (seen?.article && !(seen.isFollowed && this.senders.has(seen.article)))
      this.senders.set(seen.article, { key, seen });
    if (seen) this.#entries.set(key, seen);
    else this.#entries.delete(key);
    if (seen?.waiting) this.#waiting.set(key, seen.waiting);
    else this.#waiting.delete(key);
  }

  #keyOf({ id, title, text }: InputDocument): string {
    return this.#prefix + digestOf(id ?? title ?? text);
  }
}
