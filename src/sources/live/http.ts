import { unescape } from 'node:querystring';
import { Agent, request } from 'undici';
import { InputError, messageOf } from '../../records/errors.js';
import { decodeBody, LIST_FIELD, locationOf } from '../formats/http-message.js';
import { connectionCauseOf, FetchError, refusalOf, type Header } from './fetch-error.js';
import { PrivateAddressError, publicOnlyLookup, refusePrivateLiteral } from './private-addresses.js';
import type { Secrets } from './secrets.js';
import type { LiveSettings } from './settings.js';

export { retryAtMs } from './fetch-error.js';

const MAX_REDIRECTS = 5;
/** As browsers allow. Node's own limit is 16 KB, which one Content-Security-Policy can pass. */
const maxHeaderSize = 256 << 10;

export interface Fetched {
  /** After redirects. */
  url: string;
  status: number;
  header: Header;
  body: Buffer;
}

export interface Get {
  signal: AbortSignal;
  /** Sent to the first address's origin only. */
  headers?: Record<string, string>;
  /** Conditional headers for a hop. They go to whichever origin gave them, however many redirects lead there. */
  validators?: (url: URL) => Record<string, string> | undefined;
  /** Read this much of the body and leave the rest, in place of refusing one that is too large. */
  firstBytes?: number;
  /** Takes the place of sources.maxMegabytes where it is more, both as sent and decompressed. */
  mostBytes?: number;
  /** An address whose user and password, if it has any, go to its own origin. Those of any other are never sent. */
  login?: URL;
  /** A host that the operator named in the config, which may be private. */
  trustedHost?: string;
  /** Runs before each request, redirects included; it may wait or throw. */
  before?: (url: URL) => Promise<void>;
}

/** Also after a redirect from http to https. */
function authorizationFor(url: URL, login: URL | undefined): Record<string, string> | undefined {
  if (!login?.username && !login?.password) return undefined;
  if (url.origin !== login.origin && url.origin !== `https://${login.host}`) return undefined;
  return { authorization: `Basic ${Buffer.from(unescape(`${login.username}:${login.password}`)).toString('base64')}` };
}

export const tooLarge = ({ maxMegabytes }: LiveSettings, more = ''): FetchError =>
  new FetchError(`it is larger than sources.maxMegabytes (${maxMegabytes})${more}`, false, { cause: 'too-large' });

/** GET within limits of size and time. Redirects are followed here, so that each hop meets the same checks. */
export class HttpClient {
  readonly #anyAddress = new Agent({ maxHeaderSize });
  readonly #publicOnly = new Agent({ maxHeaderSize, connect: { lookup: publicOnlyLookup() } });

  constructor(
    private readonly settings: LiveSettings,
    private readonly secrets?: Secrets,
  ) {}

  /** Resolves for 2xx and 304; throws a FetchError otherwise. */
  async get(address: string, get: Get): Promise<Fetched> {
    let url = new URL(address);
    const { origin } = url;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      if (!/^https?:$/.test(url.protocol))
        throw new FetchError(`${url.protocol} links are not followed`, false, { cause: 'redirect' });
      url = this.secrets?.fitToSend(url) ?? url;
      await get.before?.(url);
      const headers = {
        ...authorizationFor(url, get.login),
        ...(url.origin === origin && get.headers),
        ...get.validators?.(url),
      };
      const response = await this.#request(url, { ...get, headers });
      const { status } = response;
      if (status < 300 || status === 304) return response;
      const location = locationOf(response.header('location') ?? '');
      if (status < 400 && location && URL.canParse(location, url.href)) url = new URL(location, url);
      else throw refusalOf(url.host, status, response.header);
    }
    throw new FetchError(`it redirects more than ${MAX_REDIRECTS} times`, false, { cause: 'redirect' });
  }

  async #request(url: URL, { signal, headers, trustedHost, firstBytes, mostBytes = 0 }: Get): Promise<Fetched> {
    const { allowPrivateAddresses, timeoutSeconds, maxMegabytes, userAgent } = this.settings;
    const isGuarded = !allowPrivateAddresses && url.host !== trustedHost;
    const limit = Math.max(mostBytes, maxMegabytes * 2 ** 20);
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
      const header = (name: string): string | undefined => {
        const values = [response.headers[name]].flat();
        return (LIST_FIELD.test(name) && values.join('\n')) || values[0];
      };
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of response.body as AsyncIterable<Buffer>) {
        chunks.push(chunk);
        if ((size += chunk.length) <= (firstBytes ?? limit)) continue;
        if (firstBytes || response.statusCode >= 300) break;
        throw tooLarge(this.settings, mostBytes ? `, and than the ${mostBytes / 2 ** 20} MB of a sitemap` : '');
      }
      const body =
        response.statusCode < 300
          ? decodeBody(Buffer.concat(chunks), '', header('content-encoding'), mostBytes || undefined)
          : Buffer.alloc(0);
      return { url: url.href, status: response.statusCode, header, body };
    } catch (error) {
      if (error instanceof FetchError) throw error;
      if (error instanceof InputError) throw new FetchError(error.message, true, { cause: 'unreadable' });
      if (stop.signal.aborted)
        throw new FetchError(`it took longer than sources.timeoutSeconds (${timeoutSeconds})`, true, {
          cause: 'timeout',
        });
      const message = messageOf(error) || (error as NodeJS.ErrnoException).code || 'the connection failed';
      throw new FetchError(message, !(error instanceof PrivateAddressError), { cause: connectionCauseOf(error) });
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#anyAddress.destroy(), this.#publicOnly.destroy()]);
  }
}
