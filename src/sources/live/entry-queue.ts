import type { InputDocument } from '../../records/document.js';
import { withArticle } from './article.js';
import { displayUrl } from './display-url.js';
import { completed, hasText, mayWait, nextTryMs } from './entry.js';
import { faultOf } from './fetch-error.js';
import type { Health } from './health.js';
import type { Address } from './listings/listing.js';
import { askedToWaitUntil, type PoliteClient } from './polite-client.js';
import { articleOf, digestOf, versionOf, type Seen, type SeenEntries, type Waiting } from './seen-entries.js';
import type { Fault, LiveContext } from './source.js';

const ENTRIES_A_COMMIT = 100;
/** A site that refuses one article may refuse thousands, and its health says so. */
const WARNINGS_A_POLL = 5;

const timeOf = ({ entry, sinceMs }: Waiting): number =>
  Date.parse(entry.publishedAt ?? entry.meta?.updatedAt ?? '') || sinceMs;

/**
 * Takes one feed's entries from listed to sent. Each is first committed as waiting, and its article is committed with
 * the note that it was sent, so neither a crash nor its leaving the feed loses or repeats one.
 */
export class EntryQueue {
  /** The next is last. */
  #due: Waiting[] = [];
  #warnings = 0;

  /** `settings` is a digest of those that may make an article fail. */
  constructor(
    private readonly feed: Address & { settings: string },
    private readonly seen: SeenEntries,
    private readonly client: PoliteClient,
    private readonly health: Health,
    private readonly context: LiveContext,
  ) {}

  get hasDue(): boolean {
    return this.#due.length > 0;
  }

  /** Notes the new and the edited among `listed`, and makes all that waits due for one try. */
  async refill(listed: InputDocument[]): Promise<void> {
    const news = listed.filter((entry) => {
      const { waiting, version, givenUpUnder = this.feed.settings } = this.seen.get(entry) ?? {};
      if (!waiting && givenUpUnder !== this.feed.settings) return true;
      return versionOf(entry) !== (waiting ? versionOf(waiting.entry) : version);
    });
    for (let at = 0; at < news.length; at += ENTRIES_A_COMMIT) {
      const changes = news.slice(at, at + ENTRIES_A_COMMIT).map((entry) => {
        const seen = this.seen.get(entry) ?? { firstSeenAt: new Date().toISOString() };
        return this.seen.set(entry, { ...seen, waiting: { sinceMs: Date.now(), ...seen.waiting, entry } });
      });
      await this.context.commit([], new Map(changes));
    }
    const due = [...this.seen.waiting.values()].filter(({ retryAtMs = 0 }) => retryAtMs <= Date.now());
    this.#due = due.sort((a, b) => timeOf(a) - timeOf(b)).reverse();
    this.#warnings = 0;
    this.#showWaiting();
  }

  /** Sends on the next entry, under the same id each time. Says how its article's fetch went, if there was one. */
  async takeNext(): Promise<'fetched' | Fault | undefined> {
    const waiting = this.#due.pop()!;
    const { entry } = waiting;
    const { fetchArticles, lang } = this.feed;
    if (!fetchArticles || !entry.url) return this.#settle(entry, hasText(entry) ? entry : undefined);
    const article = articleOf(entry.url);
    if (this.seen.isSentByAnotherFeed(article)) return this.#settle(entry, undefined);
    let document: InputDocument;
    try {
      document = await withArticle(
        entry,
        await this.client.get(entry.url, { signal: this.context.signal }),
        lang ? [lang] : [],
      );
    } catch (error) {
      return this.context.signal.aborted ? undefined : this.#fail(waiting, error);
    }
    if (this.seen.isSentByAnotherFeed(article)) await this.#settle(entry, undefined);
    else await this.#settle(entry, document, { article });
    return 'fetched';
  }

  async #fail(waiting: Waiting, error: unknown): Promise<Fault | undefined> {
    if (askedToWaitUntil(error) && mayWait(waiting, error)) return undefined;
    const { entry } = waiting;
    const seen = this.seen.get(entry)!;
    const failures = (seen.failures ?? 0) + 1;
    const { cause, message } = faultOf(error);
    const fault = { cause, message: `${displayUrl(entry.url!)}: ${message}` };
    const retryAtMs = nextTryMs(waiting, error, failures, this.feed.pollSeconds * 1000);
    if (retryAtMs) {
      if (failures === 1) this.#warn(`${fault.message}; it waits for another try`);
      await this.#commit([], entry, { ...seen, failures, waiting: { ...waiting, retryAtMs } });
      return fault;
    }
    const own = !seen.sent && hasText(entry) ? entry : undefined;
    this.#warn(
      `${fault.message}; ${own ? "keeping the feed's own text" : seen.sent ? 'keeping its earlier text' : 'it is left out'}`,
    );
    if (!seen.sent) this.context.count?.(own ? 'summaries-only' : 'dropped.read.no-article');
    await this.#settle(entry, own, { givenUpUnder: this.feed.settings });
    return fault;
  }

  async #settle(entry: InputDocument, document: InputDocument | undefined, more?: Partial<Seen>): Promise<undefined> {
    const { firstSeenAt, article, sent: before } = this.seen.get(entry)!;
    const sent = document ? digestOf(document.title, document.text, document.html) : before;
    const documents = document && sent !== before ? [completed(entry, document, firstSeenAt, this.feed)] : [];
    await this.#commit(documents, entry, { version: versionOf(entry), sent, article, firstSeenAt, ...more });
  }

  #warn(message: string): void {
    if (++this.#warnings <= WARNINGS_A_POLL) this.context.warn(message);
    else if (this.#warnings === WARNINGS_A_POLL + 1)
      this.context.warn(`${this.health.name}: more of its articles fail; "paramine status" counts them`);
  }

  #commit(documents: InputDocument[], entry: InputDocument, seen: Seen): Promise<void> {
    const changes = new Map([this.seen.set(entry, seen)]);
    this.health.took(documents.length);
    this.#showWaiting();
    return this.context.commit(documents, changes);
  }

  #showWaiting(): void {
    this.health.record.waiting = this.seen.waiting.size || undefined;
  }
}
