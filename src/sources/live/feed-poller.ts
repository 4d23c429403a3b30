import { EntryQueue } from './entry-queue.js';
import { faultOfArticles, giveNothing, type FailedArticles } from './failed-articles.js';
import { faultOf, waitOf } from './fetch-error.js';
import { Health } from './health.js';
import { fetchListing, type Validation } from './listings/fetch-listing.js';
import { scopeOf, type Address, type Found, type Listing } from './listings/listing.js';
import { feedKeyOf } from './names.js';
import { askedToWait, type PoliteClient } from './polite-client.js';
import { digestOf, SeenEntries, type Senders } from './seen-entries.js';
import { isFile, type LiveSettings } from './settings.js';
import { backoffMs, type Fault, type LiveContext } from './source.js';
import { Wait } from './wait.js';

interface FeedState extends Validation {
  kind?: Listing['kind'];
  found?: Found[];
  failures?: number;
  /** Kept across restarts, so that restarting does not escape a backoff or a rest. */
  retryAtMs?: number;
  retrySetAtMs?: number;
  /** A digest of the settings that it was last polled under. With others it is worth asking afresh. */
  settings?: string;
  articles?: FailedArticles;
}

/** What the pollers of one config share. */
export interface Polling {
  client: PoliteClient;
  settings: LiveSettings;
  context: LiveContext;
  senders: Senders;
  hasWaitingEntries(url: string): boolean;
}

const HOUR_MS = 3_600_000;
const LONGEST_BACKOFF_MS = 6 * HOUR_MS;
/** Then it lets other feeds go first, so that the backlog of a sitemap costs them no entries. */
const TURN_MS = 30_000;

const EMPTY = {
  cause: 'empty',
  message: 'it has given nothing: it leads to no article, or to none within sources.backfillSeconds',
};

/** The secrets in an OPML list's addresses are stored nowhere, so after a restart the list is read again for them. */
function revealed(stored: Map<string, unknown>, feedKey: string, { secrets }: LiveContext): Map<string, unknown> {
  const saved = new Map<string, unknown>();
  for (const [key, value] of stored) {
    const whole = secrets ? secrets.reveal(value) : value;
    if (whole ?? key === feedKey) saved.set(key, whole ?? { kind: (value as FeedState).kind });
  }
  return saved;
}

const retryOf = (wait: Wait | undefined): Pick<FeedState, 'retryAtMs' | 'retrySetAtMs'> => ({
  retryAtMs: wait?.saved.untilMs,
  retrySetAtMs: wait?.saved.setAtMs,
});

/** Polls one feed, sitemap or list of them. */
export class FeedPoller {
  readonly key: string;
  readonly seen: SeenEntries;
  readonly health: Health;
  readonly #queue: EntryQueue;
  readonly #settings: string;
  #state: FeedState;
  #nextPoll: Wait;
  #hasPolled = false;
  #isEmpty: boolean;

  constructor(
    readonly address: Address,
    name: string,
    stored: Map<string, unknown>,
    private readonly polling: Polling,
  ) {
    const { client, context, settings, senders } = polling;
    const { userAgent, allowPrivateAddresses, maxMegabytes, timeoutSeconds, backfillSeconds } = settings;
    this.key = feedKeyOf(address.url + scopeOf(address));
    const saved = revealed(stored, this.key, context);
    this.seen = new SeenEntries(this.key, saved, senders);
    this.health = new Health(this.key, name, context);
    this.#settings = digestOf(
      JSON.stringify([address, userAgent, allowPrivateAddresses, maxMegabytes, timeoutSeconds, backfillSeconds]) +
        (context.ignoreOptOuts ? ' ignoring opt-outs' : ''),
    );
    this.#queue = new EntryQueue({ ...address, settings: this.#settings }, this.seen, client, this.health, context);
    this.#state = (saved.get(this.key) ?? {}) as FeedState;
    const { settings: savedSettings = this.#settings, kind, found, failures, retryAtMs } = this.#state;
    if (savedSettings !== this.#settings) this.#state = { kind, found };
    else if (failures && this.health.record.state === 'untried')
      this.health.failed(
        { cause: 'unknown', message: 'it was failing under version 0.1, which kept no cause' },
        retryAtMs,
      );
    this.#nextPoll = Wait.resume({ untilMs: this.#state.retryAtMs ?? 0, setAtMs: this.#state.retrySetAtMs });
    this.#isEmpty = this.health.record.state === 'degraded' && this.health.record.lastError?.cause === EMPTY.cause;
    this.#learnSecrets(this.#state);
  }

  get listed(): Pick<FeedState, 'kind' | 'found'> {
    return this.#state;
  }

  /** It has been polled, in this run or an earlier one. */
  get isKnown(): boolean {
    const { kind, found, failures } = this.#state;
    return kind === 'opml' ? found !== undefined : this.#hasPolled || Boolean(kind ?? failures);
  }

  /** It has had an entry to take, at any time. */
  get hasListed(): boolean {
    return this.seen.size > 0 || this.health.record.items > 0;
  }

  /** As `performance.now` counts; Infinity once a single run has nothing more for it to do. */
  get nextTurnMs(): number {
    const { once } = this.polling.context;
    if (this.#queue.hasDue || (!this.#hasPolled && this.seen.waiting.size > 0)) return 0;
    return once && (this.#hasPolled || !this.#nextPoll.isOver) ? Infinity : this.#nextPoll.endMs;
  }

  async takeTurn(): Promise<void> {
    const { signal, once } = this.polling.context;
    if (this.#nextPoll.isOver && !(once && this.#hasPolled)) await this.#poll();
    else if (!this.#hasPolled) await this.#queue.refill([]);
    this.#hasPolled = true;
    let { articles } = this.#state;
    for (const turn = new Wait(TURN_MS); this.#queue.hasDue && !signal.aborted && !turn.isOver;) {
      const outcome = await this.#queue.takeNext();
      if (outcome === 'fetched') articles = undefined;
      else if (outcome) articles = { failures: (articles?.failures ?? 0) + 1, fault: outcome };
    }
    if (signal.aborted || articles === this.#state.articles) return;
    const hadFault = faultOfArticles(this.#state.articles, this.health.record.state !== 'ok');
    await this.#save({ ...this.#state, articles });
    if (this.#state.failures) return;
    if (hadFault || this.#faultOfArticles) this.#report();
    else if (articles && this.health.record.state === 'ok') this.health.noted(articles.fault);
  }

  noteEmpty(isEmpty: boolean): void {
    const { state, lastError } = this.health.record;
    const saysEmpty = state === 'degraded' && lastError?.cause === EMPTY.cause;
    this.#isEmpty = isEmpty;
    if (isEmpty ? state === 'ok' : saysEmpty) this.#report();
  }

  get #faultOfArticles(): Fault | undefined {
    return faultOfArticles(this.#state.articles, this.health.record.items + this.seen.waiting.size === 0);
  }

  #learnSecrets({ kind, found }: FeedState): void {
    if (kind === 'opml' && found) this.polling.context.secrets?.add(found.map(({ url }) => url));
  }

  /** After a good answer. A sitemap is worth nothing without its articles. */
  #report(incomplete?: string): void {
    const { kind, articles } = this.#state;
    const [fault, nextMs] = [this.#faultOfArticles ?? (this.#isEmpty ? EMPTY : undefined), this.#nextPoll.untilMs];
    if (fault?.cause === 'articles' && kind?.endsWith('sitemap') && giveNothing(articles, this.health.record.items))
      this.health.failed(fault, nextMs);
    else this.health.succeeded(nextMs, incomplete ? { cause: 'incomplete', message: incomplete } : fault);
  }

  async #poll(): Promise<void> {
    const { context, hasWaitingEntries } = this.polling;
    // A feed that answers with a page for once must not be taken for a site.
    const address = { ...this.address, mayBeSite: this.address.mayBeSite && this.seen.size === 0 };
    let answer: Awaited<ReturnType<typeof fetchListing>>;
    try {
      answer = await fetchListing(address, this.#state, {
        ...this.polling,
        isKnown: (entry) => this.seen.get(entry) !== undefined,
      });
    } catch (error) {
      if (context.signal.aborted) return;
      await this.#fail(error);
      return this.#queue.refill([]);
    }
    const { listing, ...validation } = answer;
    const { kind, found: listed, fault, entries } = listing ?? { ...this.#state, fault: undefined, entries: undefined };
    this.#learnSecrets({ kind, found: listed });
    await this.#queue.refill(entries ?? []);
    const leaving = this.#state.found?.filter(
      ({ url }) => !listed?.some((other) => other.url === url) && hasWaitingEntries(url),
    );
    const found = listed && [...listed, ...(leaving ?? [])];
    const restMs = this.#restMs(kind);
    this.#nextPoll = new Wait(Math.max(restMs, this.address.pollSeconds * 1000));
    const state = {
      ...validation,
      kind,
      found,
      ...retryOf(restMs ? this.#nextPoll : undefined),
      articles: this.#state.articles,
    };
    await this.#save(state, entries && this.seen.prune(entries));
    this.health.record.lists = found?.length;
    this.#report(fault);
  }

  /** A site's feeds seldom move, and its plain sitemaps are large and were not asked for by name. */
  #restMs(kind: FeedState['kind']): number {
    if (kind === 'site') return 24 * HOUR_MS;
    return this.address.section !== undefined && (kind === 'sitemap' || kind === 'sitemap-index') ? HOUR_MS : 0;
  }

  async #fail(error: unknown): Promise<void> {
    const closed = askedToWait(error);
    if (closed) return this.health.postponed(faultOf(error), (this.#nextPoll = closed).untilMs);
    const failures = (this.#state.failures ?? 0) + 1;
    const waitMs = backoffMs(this.address.pollSeconds * 1000, failures - 1, LONGEST_BACKOFF_MS);
    this.#nextPoll = new Wait(Math.max(waitOf(error)?.leftMs ?? 0, waitMs));
    this.health.failed(faultOf(error), this.#nextPoll.untilMs);
    // A file costs nobody anything to read again.
    await this.#save({ ...this.#state, failures, ...retryOf(isFile(this.address.url) ? undefined : this.#nextPoll) });
  }

  async #save(changed: FeedState, changes = new Map<string, unknown>()): Promise<void> {
    const state = { ...changed, settings: this.#settings };
    if (JSON.stringify(state) !== JSON.stringify(this.#state)) changes.set(this.key, state);
    this.#state = state;
    if (changes.size > 0) await this.polling.context.commit([], changes);
  }
}
