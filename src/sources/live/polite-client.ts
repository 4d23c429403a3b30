import { Robots, ROBOTS_BYTES } from '../opt-outs/robots.js';
import { FetchError } from './fetch-error.js';
import { HttpClient, type Fetched, type Get } from './http.js';
import type { LiveSettings } from './settings.js';
import { pause, type LiveContext } from './source.js';

/** RFC 9309 asks for a cache of at most a day. */
const ROBOTS_LIFE_MS = 86_400_000;
const LONGEST_CRAWL_DELAY_MS = 60_000;
const REMEMBERED_HOSTS = 5000;

/** In the state, before a host that has sent Retry-After. */
export const CLOSED_HOST = 'host/';

function remember<T>(map: Map<string, T>, key: string, value: T): T {
  map.delete(key);
  if (map.set(key, value).size > REMEMBERED_HOSTS) map.delete(map.keys().next().value!);
  return value;
}

/** The time until which a host wants no requests, if that is why none was made. */
export const askedToWaitUntil = (error: unknown): number | undefined =>
  error instanceof FetchError && error.details.cause === 'asked-to-wait' ? error.details.retryAtMs : undefined;

/** Fetches as a crawler should: it obeys robots.txt and Retry-After, and spaces its requests to each host. */
export class PoliteClient {
  readonly #http: HttpClient;
  readonly #robots = new Map<string, { rules: Promise<Robots>; expiresAtMs: number }>();
  readonly #nextTurnMs = new Map<string, number>();
  /** As in the state, so that a restart does not escape a Retry-After. */
  readonly #closedUntilMs: Map<string, number>;

  constructor(
    private readonly settings: LiveSettings,
    private readonly context: Pick<LiveContext, 'state' | 'commit'>,
  ) {
    this.#http = new HttpClient(settings);
    this.#closedUntilMs = new Map(
      [...context.state].filter(([key]) => key.startsWith(CLOSED_HOST)) as [string, number][],
    );
  }

  async get(url: string, get: Get): Promise<Fetched> {
    const before = async (hop: URL): Promise<void> => {
      this.#checkOpen(hop);
      const robots = await this.robotsOf(hop, get);
      if (!robots.allows(hop)) throw new FetchError("the site's robots.txt forbids it", false, { cause: 'robots' });
      await this.#takeTurn(hop, get.signal, Math.min(robots.crawlDelayMs, LONGEST_CRAWL_DELAY_MS));
      this.#checkOpen(hop);
    };
    try {
      return await this.#http.get(url, { ...get, before });
    } catch (error) {
      const { host, retryAtMs = 0 } = error instanceof FetchError ? error.details : {};
      if (host && retryAtMs > Date.now()) await this.#closeHost(host, retryAtMs);
      throw error;
    }
  }

  /** A missing robots.txt allows everything; one that cannot be reached allows nothing for now (RFC 9309, 2.3.1). */
  robotsOf({ origin }: URL, { signal, trustedHost }: Get): Promise<Robots> {
    const known = this.#robots.get(origin);
    if (known && known.expiresAtMs > Date.now()) return known.rules;
    const { userAgent } = this.settings;
    const before = (hop: URL): Promise<void> => this.#takeTurn(hop, signal);
    // Uncompressed, so that the limit on what is read is a limit on its text.
    const get = { signal, trustedHost, before, firstBytes: ROBOTS_BYTES, headers: { 'accept-encoding': 'identity' } };
    const rules = this.#http.get(`${origin}/robots.txt`, get).then(
      ({ body }) => new Robots(body, userAgent),
      (error: FetchError) => {
        if (error.mayPass || error.details.status === undefined) this.#robots.delete(origin);
        if (error.mayPass) throw new FetchError(`robots.txt could not be read: ${error.message}`, true, error.details);
        return new Robots(Buffer.alloc(0), userAgent);
      },
    );
    return remember(this.#robots, origin, { rules, expiresAtMs: Date.now() + ROBOTS_LIFE_MS }).rules;
  }

  close(): Promise<void> {
    return this.#http.close();
  }

  #closeHost(host: string, untilMs: number): Promise<void> {
    const opened = [...this.#closedUntilMs].filter(([, atMs]) => atMs <= Date.now()).map(([key]) => key);
    for (const key of opened) this.#closedUntilMs.delete(key);
    this.#closedUntilMs.set(CLOSED_HOST + host, untilMs);
    const changes = new Map<string, unknown>(opened.map((key) => [key, undefined]));
    return this.context.commit([], changes.set(CLOSED_HOST + host, untilMs));
  }

  #checkOpen({ host }: URL): void {
    const retryAtMs = this.#closedUntilMs.get(CLOSED_HOST + host) ?? 0;
    if (retryAtMs <= Date.now()) return;
    const message = `${host} asked for no requests until ${new Date(retryAtMs).toISOString()}`;
    throw new FetchError(message, true, { cause: 'asked-to-wait', retryAtMs });
  }

  async #takeTurn({ host }: URL, signal: AbortSignal, leastGapMs = 0): Promise<void> {
    const turnMs = Math.max(Date.now(), this.#nextTurnMs.get(host) ?? 0);
    remember(this.#nextTurnMs, host, turnMs + Math.max(leastGapMs, this.settings.hostGapSeconds * 1000));
    await pause(turnMs - Date.now(), signal);
  }
}
