import { Agent, request } from 'undici';
import { messageOf } from '../../records/errors.js';
import { decodeBody } from '../formats/http-message.js';
import { PrivateAddressError, publicOnlyLookup, refusePrivateLiteral } from './private-addresses.js';
import type { LiveSettings } from './settings.js';

const MAX_REDIRECTS = 5;
const LONGEST_RETRY_AFTER_MS = 86_400_000;

export interface Fetched {
  /** After redirects. */
  url: string;
  status: number;
  header(name: string): string | undefined;
  body: Buffer;
}

export interface Get {
  signal: AbortSignal;
  /** Sent to the first address's origin only. */
  headers?: Record<string, string>;
  /** A host that the operator named in the config, which may be private. */
  trustedHost?: string;
  /** Runs before each request, redirects included; it may wait or throw. */
  before?: (url: URL) => Promise<void>;
}

export class FetchError extends Error {
  constructor(
    message: string,
    /** Whether the same request may succeed later. */
    readonly mayPass: boolean,
    readonly details: { status?: number; retryAtMs?: number; host?: string } = {},
  ) {
    super(message);
  }
}

/** Retry-After is seconds or a date (RFC 9110, 10.2.3). */
export function retryAtMs(value: string | undefined, nowMs: number): number | undefined {
  const at = /^\d+$/.test(value ?? '') ? nowMs + Number(value) * 1000 : Date.parse(value ?? '');
  return Number.isNaN(at) ? undefined : Math.min(at, nowMs + LONGEST_RETRY_AFTER_MS);
}

/** GET within limits of size and time. Redirects are followed here, so that each hop meets the same checks. */
export class HttpClient {
  readonly #anyAddress = new Agent();
  readonly #publicOnly = new Agent({ connect: { lookup: publicOnlyLookup() } });

  constructor(private readonly settings: LiveSettings) {}

  /** Resolves for 2xx and 304; throws a FetchError otherwise. */
  async get(address: string, get: Get): Promise<Fetched> {
    let url = new URL(address);
    const { origin } = url;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      if (!/^https?:$/.test(url.protocol)) throw new FetchError(`${url.protocol} links are not followed`, false);
      await get.before?.(url);
      const response = await this.#request(url, url.origin === origin ? get : { ...get, headers: {} });
      const { status } = response;
      if (status < 300 || status === 304) return response;
      const location = response.header('location');
      if (status < 400 && location && URL.canParse(location, url.href)) url = new URL(location, url);
      else {
        const details = { status, host: url.host, retryAtMs: retryAtMs(response.header('retry-after'), Date.now()) };
        throw new FetchError(
          `the server answered ${status}`,
          status >= 500 || status === 429 || status === 408,
          details,
        );
      }
    }
    throw new FetchError(`it redirects more than ${MAX_REDIRECTS} times`, false);
  }

  async #request(url: URL, { signal, headers, trustedHost }: Get): Promise<Fetched> {
    const { allowPrivateAddresses, timeoutSeconds, maxMegabytes, userAgent } = this.settings;
    const isGuarded = !allowPrivateAddresses && url.host !== trustedHost;
    // Not AbortSignal.any, which on Node 20 leaks a little into the long-lived signal with each request.
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    const timer = setTimeout(abort, timeoutSeconds * 1000);
    signal.addEventListener('abort', abort);
    try {
      signal.throwIfAborted();
      if (isGuarded) refusePrivateLiteral(url);
      const response = await request(url, {
        dispatcher: isGuarded ? this.#publicOnly : this.#anyAddress,
        signal: stop.signal,
        headers: { 'user-agent': userAgent, 'accept-encoding': 'gzip, br', accept: '*/*', ...headers },
      });
      const header = (name: string): string | undefined => [response.headers[name]].flat()[0];
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of response.body as AsyncIterable<Buffer>) {
        if ((size += chunk.length) > maxMegabytes * 2 ** 20) {
          throw new FetchError(`it is larger than sources.maxMegabytes (${maxMegabytes})`, false);
        }
        chunks.push(chunk);
      }
      const body =
        response.statusCode < 300 ? decodeBody(Buffer.concat(chunks), '', header('content-encoding')) : Buffer.alloc(0);
      return { url: url.href, status: response.statusCode, header, body };
    } catch (error) {
      if (error instanceof FetchError) throw error;
      if (stop.signal.aborted)
        throw new FetchError(`it took longer than sources.timeoutSeconds (${timeoutSeconds})`, true);
      const message = messageOf(error) || (error as NodeJS.ErrnoException).code || 'the connection failed';
      throw new FetchError(message, !(error instanceof PrivateAddressError));
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#anyAddress.destroy(), this.#publicOnly.destroy()]);
  }
}
