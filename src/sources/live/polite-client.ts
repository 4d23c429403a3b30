import { createRequire } from 'node:module';
import { FetchError, HttpClient, type Fetched, type Get } from './http.js';
import type { LiveSettings } from './settings.js';
import { pause } from './source.js';

interface Robots {
  isAllowed(url: string, agent: string): boolean | undefined;
  getCrawlDelay(agent: string): number | undefined;
}
const parseRobots = createRequire(import.meta.url)('robots-parser') as (url: string, text: string) => Robots;

/** RFC 9309 asks for a cache of at most a day, and for at least 500 KB to be parsed. */
const ROBOTS_LIFE_MS = 86_400_000;
const ROBOTS_BYTES = 512 * 1024;
const LONGEST_CRAWL_DELAY_MS = 60_000;
const REMEMBERED_HOSTS = 5000;

function remember<T>(map: Map<string, T>, key: string, value: T): T {
  map.delete(key);
  if (map.set(key, value).size > REMEMBERED_HOSTS) map.delete(map.keys().next().value!);
  return value;
}

/** Fetches as a crawler should: it obeys robots.txt and Retry-After, and spaces its requests to each host. */
export class PoliteClient {
  readonly #http: HttpClient;
  readonly #robots = new Map<string, { rules: Promise<Robots>; expiresAtMs: number }>();
  readonly #nextTurnMs = new Map<string, number>();
  readonly #closedUntilMs = new Map<string, number>();

  constructor(private readonly settings: LiveSettings) {
    this.#http = new HttpClient(settings);
  }

  async get(url: string, get: Get): Promise<Fetched> {
    const agent = this.settings.userAgent;
    const before = async (hop: URL): Promise<void> => {
      this.#checkOpen(hop);
      const robots = await this.#robotsOf(hop, get);
      if (robots.isAllowed(hop.href, agent) === false) throw new FetchError("the site's robots.txt forbids it", false);
      await this.#takeTurn(
        hop,
        get.signal,
        Math.min((robots.getCrawlDelay(agent) ?? 0) * 1000, LONGEST_CRAWL_DELAY_MS),
      );
      this.#checkOpen(hop);
    };
    try {
      return await this.#http.get(url, { ...get, before });
    } catch (error) {
      const { host, retryAtMs } = error instanceof FetchError ? error.details : {};
      if (host && retryAtMs) remember(this.#closedUntilMs, host, retryAtMs);
      throw error;
    }
  }

  close(): Promise<void> {
    return this.#http.close();
  }

  #checkOpen({ host }: URL): void {
    const retryAtMs = this.#closedUntilMs.get(host) ?? 0;
    if (retryAtMs <= Date.now()) return;
    throw new FetchError(`${host} asked for no requests until ${new Date(retryAtMs).toISOString()}`, true, {
      retryAtMs,
    });
  }

  async #takeTurn({ host }: URL, signal: AbortSignal, leastGapMs = 0): Promise<void> {
    const turnMs = Math.max(Date.now(), this.#nextTurnMs.get(host) ?? 0);
    remember(this.#nextTurnMs, host, turnMs + Math.max(leastGapMs, this.settings.hostGapSeconds * 1000));
    await pause(turnMs - Date.now(), signal);
  }

  /** A missing robots.txt allows everything; one that cannot be reached allows nothing for now (RFC 9309, 2.3.1). */
  #robotsOf({ origin }: URL, { signal, trustedHost }: Get): Promise<Robots> {
    const known = this.#robots.get(origin);
    if (known && known.expiresAtMs > Date.now()) return known.rules;
    const address = `${origin}/robots.txt`;
    const rules = this.#http.get(address, { signal, trustedHost, before: (hop) => this.#takeTurn(hop, signal) }).then(
      ({ body }) => parseRobots(address, body.toString('utf8', 0, ROBOTS_BYTES)),
      (error: FetchError) => {
        if (error.mayPass || error.details.status === undefined) this.#robots.delete(origin);
        if (error.mayPass) throw new FetchError(`robots.txt could not be read: ${error.message}`, true, error.details);
        return parseRobots(address, '');
      },
    );
    return remember(this.#robots, origin, { rules, expiresAtMs: Date.now() + ROBOTS_LIFE_MS }).rules;
  }
}
