import { productTokenOf, Robots, ROBOTS_BYTES } from '../opt-outs/robots.js';
import { optOutOf, reservationsIn, ROBOTS_PATH, type Served, type SiteRules, TDMREP_PATH } from '../opt-outs/web.js';
import { FetchError, waitOf } from './fetch-error.js';
import { HttpClient, type Fetched, type Get } from './http.js';
import type { LiveSettings } from './settings.js';
import { pause, type LiveContext } from './source.js';
import { type SavedWait, Wait } from './wait.js';

/** RFC 9309 asks for a cache of at most a day. */
const RULES_LIFE_MS = 86_400_000;
const LONGEST_CRAWL_DELAY_MS = 60_000;
const REMEMBERED_HOSTS = 5000;

/** In the state, before a host that has sent Retry-After. */
export const CLOSED_HOST = 'host/';

function remember<T>(map: Map<string, T>, key: string, value: T): T {
  map.delete(key);
  if (map.set(key, value).size > REMEMBERED_HOSTS) map.delete(map.keys().next().value!);
  return value;
}

/** How long a host wants no requests, if that is why none was made. */
export const askedToWait = (error: unknown): Wait | undefined =>
  error instanceof FetchError && error.details.cause === 'asked-to-wait' ? error.details.wait : undefined;

/** Fetches as a crawler should: it obeys robots.txt and Retry-After, spaces its requests to each host, and reads opt-outs. */
export class PoliteClient {
  readonly #http: HttpClient;
  /** Each site's robots.txt and tdmrep.json, by their addresses. */
  readonly #files = new Map<string, { rules: Promise<unknown>; life: Wait }>();
  readonly #nextTurns = new Map<string, Wait>();
  /** As in the state, so that a restart does not escape a Retry-After. */
  readonly #closed = new Map<string, Wait>();

  constructor(
    private readonly settings: LiveSettings,
    private readonly context: Pick<LiveContext, 'state' | 'commit' | 'secrets'>,
  ) {
    this.#http = new HttpClient(settings, context.secrets);
    for (const [key, saved] of context.state)
      if (key.startsWith(CLOSED_HOST)) this.#closed.set(key, Wait.resume(saved as SavedWait));
  }

  get(url: string, get: Get): Promise<Fetched> {
    const before = async (hop: URL): Promise<void> => {
      this.#checkOpen(hop);
      const robots = await this.robotsOf(hop, get);
      if (!robots.allows(hop)) throw new FetchError("the site's robots.txt forbids it", false, { cause: 'robots' });
      await this.#takeTurn(hop, get.signal, robots.crawlDelayMs);
    };
    return this.#fetch(url, { ...get, before });
  }

  /** A missing robots.txt allows everything; one that cannot be reached allows nothing for now (RFC 9309, 2.3.1). */
  robotsOf({ origin }: URL, get: Get): Promise<Robots> {
    return this.#fileAt(origin + ROBOTS_PATH, get, (body) => new Robots(body, this.settings.userAgent));
  }

  /** Throws while the site's rules cannot be read. */
  async rulesOf(url: URL, get: Get): Promise<SiteRules> {
    const { optOuts, crawlDelayMs } = await this.robotsOf(url, get);
    const reservations = await this.#fileAt(url.origin + TDMREP_PATH, get, reservationsIn, crawlDelayMs);
    return { robots: optOuts, reservations };
  }

  /** The signal by which an address is opted out, in its site's files or in what it was served with. */
  async optOutOf(address: string, get: Get, served?: Served): Promise<string | undefined> {
    const url = new URL(address);
    return optOutOf(url, await this.rulesOf(url, get), served, productTokenOf(this.settings.userAgent));
  }

  close(): Promise<void> {
    return this.#http.close();
  }

  #fileAt<T>(address: string, { signal, trustedHost }: Get, parse: (body: Buffer) => T, gapMs = 0): Promise<T> {
    const known = this.#files.get(address);
    if (known && !known.life.isOver) return known.rules as Promise<T>;
    const before = (hop: URL): Promise<void> => this.#takeTurn(hop, signal, gapMs);
    // Uncompressed, so that the limit on what is read is a limit on its text.
    const get = { signal, trustedHost, before, firstBytes: ROBOTS_BYTES, headers: { 'accept-encoding': 'identity' } };
    const rules = this.#fetch(address, get).then(
      ({ body }) => parse(body),
      (error: unknown) => {
        const { mayPass = false, message, details } = error as Partial<FetchError>;
        if (mayPass || details?.status === undefined) this.#files.delete(address);
        if (!details || askedToWait(error)) throw error;
        // Some servers answer 500 for any path that they do not know, and TDMRep takes that for no file.
        if (!mayPass || (details.status === 500 && address.endsWith(TDMREP_PATH))) return parse(Buffer.alloc(0));
        throw new FetchError(`${address.split('/').at(-1)} could not be read: ${message}`, true, details);
      },
    );
    remember(this.#files, address, { rules, life: new Wait(RULES_LIFE_MS) });
    return rules;
  }

  async #fetch(url: string, get: Get): Promise<Fetched> {
    try {
      return await this.#http.get(url, get);
    } catch (error) {
      const [host, wait] = [error instanceof FetchError && error.details.host, waitOf(error)];
      if (host && wait && !wait.isOver && this.#closed.get(CLOSED_HOST + host) !== wait)
        await this.#closeHost(host, wait);
      throw error;
    }
  }

  #closeHost(host: string, wait: Wait): Promise<void> {
    const opened = [...this.#closed].filter(([, { isOver }]) => isOver).map(([key]) => key);
    for (const key of opened) this.#closed.delete(key);
    this.#closed.set(CLOSED_HOST + host, wait);
    const changes = new Map<string, unknown>(opened.map((key) => [key, undefined]));
    return this.context.commit([], changes.set(CLOSED_HOST + host, wait.saved));
  }

  #checkOpen({ host }: URL): void {
    const wait = this.#closed.get(CLOSED_HOST + host);
    if (!wait || wait.isOver) return;
    const message = `${host} asked for no requests until ${new Date(wait.untilMs).toISOString()}`;
    throw new FetchError(message, true, { cause: 'asked-to-wait', wait });
  }

  async #takeTurn(url: URL, signal: AbortSignal, crawlDelayMs: number): Promise<void> {
    this.#checkOpen(url);
    const turnMs = this.#nextTurns.get(url.host)?.leftMs ?? 0;
    const gapMs = Math.max(Math.min(crawlDelayMs, LONGEST_CRAWL_DELAY_MS), this.settings.hostGapSeconds * 1000);
    remember(this.#nextTurns, url.host, new Wait(turnMs + gapMs));
    await pause(turnMs, signal);
    this.#checkOpen(url);
  }
}
