import type { InputDocument } from '../../records/document.js';
import { optedOut } from '../opt-outs/flags.js';
import { optOutOf } from '../opt-outs/web.js';
import { htmlOf, withArticle } from './article.js';
import { displayUrl } from './display-url.js';
import { completed, hasText, isDue, mayWait, nextTry, withoutText } from './entry.js';
import { OPTED_OUT } from './failed-articles.js';
import { faultOf, FetchError } from './fetch-error.js';
import type { Health } from './health.js';
import { type Address, webAddress } from './listings/listing.js';
import { askedToWait, type PoliteClient } from './polite-client.js';
import { articleOf, digestOf, versionOf, type Seen, type SeenEntries, type Waiting } from './seen-entries.js';
import type { Fault, LiveContext } from './source.js';
import { translationsOf } from './translations.js';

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
  /** The sites that have not answered for their rules since the last poll. */
  readonly #unreachable = new Set<string>();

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
        return this.seen.set(entry, {
          ...seen,
          waiting: { sinceMs: Date.now(), ...seen.waiting, entry, isFollowed: undefined },
        });
      });
      await this.context.commit([], new Map(changes));
    }
    const due = [...this.seen.waiting.values()].filter(isDue);
    this.#due = due.sort((a, b) => timeOf(a) - timeOf(b)).reverse();
    this.#warnings = 0;
    this.#unreachable.clear();
    this.#showWaiting();
  }

  /** Sends on the next entry, under the same id each time. Says whether the feed's text or article could be had. */
  async takeNext(): Promise<'fetched' | Fault | undefined> {
    const waiting = this.#due.pop()!;
    const outcome = await this.#take(waiting);
    // A translation that is not there is no fault of the feed.
    return waiting.isFollowed ? undefined : outcome;
  }

  async #take(waiting: Waiting): Promise<'fetched' | Fault | undefined> {
    const { entry } = waiting;
    const { signal, ignoreOptOuts } = this.context;
    const hasArticle = this.feed.fetchArticles && entry.url !== undefined;
    if (hasArticle ? this.seen.isSentElsewhere(waiting) : !hasText(entry)) return this.#settle(waiting, undefined);
    let [document, optOut]: [InputDocument, string?] = [entry];
    try {
      if (!hasArticle) optOut = await this.#optOutOfLink(entry);
      else {
        const url = webAddress(entry.url) && new URL(entry.url!);
        // tdmrep.json is not the last word, since the page may lift its reservation.
        optOut = url ? optOutOf(url, { robots: (await this.client.rulesOf(url, { signal })).robots }) : undefined;
        if (!optOut || ignoreOptOuts) {
          const page = await this.client.get(entry.url!, { signal });
          const html = htmlOf(page);
          optOut ??= await this.client.optOutOf(page.url, { signal }, { header: page.header, html });
          if (!optOut || ignoreOptOuts) document = withArticle(entry, page, html);
        }
      }
    } catch (error) {
      return signal.aborted ? undefined : this.#fail(waiting, error, optOut);
    }
    document = optedOut(document, optOut);
    if (hasArticle && this.seen.isSentElsewhere(waiting)) await this.#settle(waiting, undefined);
    else await this.#settle(waiting, document, hasArticle ? { article: articleOf(entry.url!) } : {});
    if (!this.#isWithheld(document)) return 'fetched';
    const message = `${displayUrl(entry.url ?? this.feed.url)}: its publisher has opted out (${document.meta!.optOut})`;
    return { cause: OPTED_OUT, message };
  }

  /** The feed's text is its article's too, so the rules of the article's site hold for it, if that site can be reached. */
  async #optOutOfLink({ url, meta }: InputDocument): Promise<string | undefined> {
    const origin = webAddress(url) && new URL(url!).origin;
    if (meta?.optOut || !origin || this.#unreachable.has(origin)) return undefined;
    try {
      return await this.client.optOutOf(url!, { signal: this.context.signal, trustedHost: this.feed.trustedHost });
    } catch (error) {
      const hasAnswered = !(error instanceof FetchError) || error.details.status || askedToWait(error);
      if (hasAnswered || this.context.signal.aborted) throw error;
      return void this.#unreachable.add(origin);
    }
  }

  async #fail(waiting: Waiting, error: unknown, optOut?: string): Promise<Fault | undefined> {
    if (askedToWait(error) && mayWait(waiting, error)) return undefined;
    const { entry } = waiting;
    const seen = this.seen.get(entry)!;
    const failures = (seen.failures ?? 0) + 1;
    const { cause, message } = faultOf(error);
    const fault = { cause, message: `${displayUrl(entry.url!)}: ${message}` };
    const retry = nextTry(waiting, error, failures, this.feed.pollSeconds * 1000)?.saved;
    if (retry) {
      if (failures === 1) this.#warn(`${fault.message}; it waits for another try`);
      const next = { ...waiting, retryAtMs: retry.untilMs, retrySetAtMs: retry.setAtMs };
      await this.#commit([], [this.seen.set(entry, { ...seen, failures, waiting: next })]);
      return fault;
    }
    const isSent = Boolean(seen.sent ?? this.seen.followedTo(entry));
    const own = !isSent && hasText(entry) ? entry : undefined;
    if (own) optOut ??= await this.#optOutOfLink(entry).catch(() => undefined);
    if (this.context.signal.aborted) return undefined;
    this.#warn(
      `${fault.message}; ${own ? "keeping the feed's own text" : isSent ? 'keeping its earlier text' : 'it is left out'}`,
    );
    if (!isSent) this.context.count?.(own ? 'summaries-only' : 'dropped.read.no-article');
    await this.#settle(waiting, own && optedOut(own, optOut), { givenUpUnder: this.feed.settings });
    return fault;
  }

  #isWithheld(document: InputDocument | undefined): boolean {
    return document?.meta?.optOut !== undefined && !this.context.ignoreOptOuts;
  }

  async #settle(
    { entry, isFollowed }: Waiting,
    found: InputDocument | undefined,
    more?: Partial<Seen>,
  ): Promise<undefined> {
    const seen = this.seen.get(entry)!;
    const { firstSeenAt, article } = seen;
    const settled: Seen = { version: versionOf(entry), sent: seen.sent, article, firstSeenAt, id: seen.id, ...more };
    if (!found) return void (await this.#commit([], [this.seen.set(entry, settled)]));
    const isWithheld = this.#isWithheld(found);
    const document = isWithheld ? withoutText(found) : found;
    const earlier = seen.sent ? seen : (this.seen.followedTo(entry) ?? seen);
    const [ofText, ofAll] = [digestOf(document.text), digestOf(document.title, document.text, document.html)];
    const id = isFollowed ? entry.id : earlier.id;
    const isNew = earlier.sent !== (earlier.isFollowed ? ofText : ofAll);
    const whole = completed(entry, { ...document, id: id ?? document.id }, firstSeenAt, {
      ...this.feed,
      name: this.health.name,
    });
    Object.assign(
      settled,
      { sent: isFollowed ? ofText : ofAll, id, isFollowed },
      isWithheld && { givenUpUnder: this.feed.settings },
    );
    const changes = [this.seen.set(entry, settled)];
    if (more?.article && !isFollowed && !isWithheld) changes.push(...this.#follow(whole));
    await this.#commit(isNew ? [whole] : [], changes);
  }

  /** Queues an article's translations behind the feed's own entries, which may list them. Returns the changes to commit. */
  #follow(document: InputDocument): [string, Seen][] {
    return translationsOf(document, this.context.languages ?? []).flatMap((entry) => {
      const waiting = { entry, sinceMs: Date.now(), isFollowed: true };
      if (this.seen.get(entry) || this.seen.isSentElsewhere(waiting)) return [];
      this.#due.unshift(waiting);
      return [this.seen.set(entry, { firstSeenAt: new Date().toISOString(), waiting })];
    });
  }

  #warn(message: string): void {
    if (++this.#warnings <= WARNINGS_A_POLL) this.context.warn(message);
    else if (this.#warnings === WARNINGS_A_POLL + 1)
      this.context.warn(`${this.health.name}: more of its articles fail; "paramine status" counts them`);
  }

  #commit(documents: InputDocument[], changes: [string, Seen][]): Promise<void> {
    this.health.took(documents.filter((document) => !this.#isWithheld(document)).length);
    this.#showWaiting();
    return this.context.commit(documents, new Map(changes));
  }

  #showWaiting(): void {
    this.health.record.waiting = this.seen.waiting.size || undefined;
  }
}
