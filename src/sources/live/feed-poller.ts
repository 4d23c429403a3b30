import type { InputDocument } from '../../records/document.js';
import { messageOf } from '../../records/errors.js';
import { withoutGaps } from '../fields/document.js';
import { entriesOf, withArticle } from './feed-content.js';
import { FetchError } from './http.js';
import type { PoliteClient } from './polite-client.js';
import { digestOf, SeenEntries, versionOf } from './seen-entries.js';
import type { FeedSettings } from './settings.js';
import { backoffMs, displayUrl, type LiveContext } from './source.js';

interface FeedState {
  /** Conditional headers for the next request. */
  validators?: Record<string, string>;
  failures?: number;
  /** Kept across restarts, so that restarting does not escape a backoff or a Retry-After. */
  retryAtMs?: number;
}

const LONGEST_BACKOFF_MS = 6 * 3_600_000;
const ARTICLE_ATTEMPTS = 3;

export const feedKeyOf = (url: string): string => `feed/${digestOf(url)}`;

/** Polls one feed. Each article is committed together with the note that it was seen, so a crash loses and repeats none. */
export class FeedPoller {
  readonly #key: string;
  readonly #seen: SeenEntries;
  #state: FeedState;
  nextPollMs: number;

  constructor(
    private readonly feed: FeedSettings & { pollSeconds: number },
    private readonly client: PoliteClient,
    private readonly context: LiveContext,
  ) {
    this.#key = feedKeyOf(feed.url);
    this.#seen = new SeenEntries(this.#key, context.state);
    this.#state = (context.state.get(this.#key) ?? {}) as FeedState;
    this.nextPollMs = this.#state.retryAtMs ?? 0;
  }

  get #languages(): string[] {
    return this.feed.lang ? [this.feed.lang] : [];
  }

  async poll(): Promise<void> {
    const { signal } = this.context;
    const intervalMs = this.feed.pollSeconds * 1000;
    let listing: { entries: InputDocument[]; fault?: string } | undefined;
    let validators = this.#state.validators;
    try {
      const trustedHost = new URL(this.feed.url).host;
      const response = await this.client.get(this.feed.url, { signal, headers: validators, trustedHost });
      if (response.status !== 304) {
        listing = await entriesOf(response, this.#languages);
        const headers = {
          'if-none-match': response.header('etag'),
          'if-modified-since': response.header('last-modified'),
        };
        validators = withoutGaps(headers) as Record<string, string>;
      }
    } catch (error) {
      if (signal.aborted) return;
      const failures = (this.#state.failures ?? 0) + 1;
      const asked = error instanceof FetchError ? (error.details.retryAtMs ?? 0) : 0;
      this.nextPollMs = Math.round(
        Math.max(asked, Date.now() + backoffMs(intervalMs, failures - 1, LONGEST_BACKOFF_MS)),
      );
      this.#warn(
        this.feed.url,
        `${messageOf(error)}; trying again in ${Math.ceil((this.nextPollMs - Date.now()) / 1000)} s`,
      );
      return this.#save({ ...this.#state, failures, retryAtMs: this.nextPollMs });
    }
    if (listing?.fault) this.#warn(this.feed.url, listing.fault);
    // While anything is outstanding, the next request must bring the whole feed again, not "304 Not Modified".
    let isComplete = !listing?.fault;
    for (const entry of listing?.entries ?? []) {
      if (!(await this.#take(entry))) isComplete = false;
      if (signal.aborted) return;
    }
    this.nextPollMs = Date.now() + intervalMs;
    await this.#save(isComplete ? { validators } : {}, listing && this.#seen.prune(listing.entries));
  }

  /** Sends on a new or edited entry, under the same id each time. Returns false if it must be tried again. */
  async #take(entry: InputDocument): Promise<boolean> {
    const { signal, commit } = this.context;
    const version = versionOf(entry);
    const seen = this.#seen.get(entry) ?? { firstSeenAt: new Date().toISOString() };
    if (seen.version === version) return true;
    let document = entry;
    try {
      if (this.feed.fetchArticles && entry.url) {
        document = await withArticle(entry, await this.client.get(entry.url, { signal }), this.#languages);
      }
    } catch (error) {
      if (signal.aborted) return false;
      const isAskedToWait = error instanceof FetchError && error.details.retryAtMs && !error.details.status;
      const failures = (seen.failures ?? 0) + (isAskedToWait ? 0 : 1);
      const willRetry = error instanceof FetchError && error.mayPass && failures < ARTICLE_ATTEMPTS;
      const next = willRetry
        ? 'trying again at the next poll'
        : seen.sent
          ? 'keeping its earlier text'
          : "keeping the feed's own text";
      this.#warn(entry.url!, `${messageOf(error)}; ${next}`);
      if (willRetry || seen.sent) {
        await commit([], this.#seen.set(entry, willRetry ? { ...seen, failures } : { ...seen, version, failures: 0 }));
        return !willRetry;
      }
    }
    const sent = digestOf(document.title, document.text, document.html);
    const publishedAt = document.publishedAt ?? seen.firstSeenAt;
    const documents = sent === seen.sent ? [] : [withoutGaps({ ...document, lang: this.feed.lang, publishedAt })];
    await commit(documents, this.#seen.set(entry, { version, sent, firstSeenAt: seen.firstSeenAt }));
    return true;
  }

  async #save(state: FeedState, changes = new Map<string, unknown>()): Promise<void> {
    if (JSON.stringify(state) !== JSON.stringify(this.#state)) changes.set(this.#key, (this.#state = state));
    if (changes.size > 0) await this.context.commit([], changes);
  }

  #warn(url: string, message: string): void {
    this.context.warn(`${displayUrl(url)}: ${message}`);
  }
}
