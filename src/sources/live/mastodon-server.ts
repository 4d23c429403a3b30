import { InputError } from '../../records/errors.js';
import { isFields, type Fields } from '../fields/document.js';
import { FetchError, rateLimitResetMs, waitOf } from './fetch-error.js';
import { HttpClient } from './http.js';
import { tokenOf, type LiveSettings, type MastodonSettings } from './settings.js';
import { MessageSocket } from './socket.js';
import { pause, type LiveContext } from './source.js';
import { type SavedWait, Wait } from './wait.js';

/** The most that Mastodon returns in a page. */
export const PAGE_SIZE = 40;

/** The two addresses of one timeline: its pages, and its stream. */
function addressesOf({ server, streamingServer = server, timeline }: MastodonSettings): { pages: URL; stream: URL } {
  const [kind, written = ''] = timeline.split(/:#?/);
  const name = encodeURIComponent(written);
  const [pages, stream] = {
    public: ['public', 'public'],
    local: ['public?local=true', 'public:local'],
    home: ['home', 'user'],
    tag: [`tag/${name}`, `hashtag&tag=${name}`],
    list: [`list/${name}`, `list&list=${name}`],
  }[kind]!;
  return {
    pages: new URL(`/api/v1/timelines/${pages}`, server),
    stream: new URL(`/api/v1/streaming?stream=${stream}`, streamingServer.replace(/^http/, 'ws')),
  };
}

function statusesIn(body: Buffer): Fields[] {
  if (/^\s*\[/.test(body.toString('utf8', 0, 100))) return (JSON.parse(body.toString()) as unknown[]).filter(isFields);
  throw new InputError('its answer is not a list of statuses; check that server is a Mastodon server');
}

/** The requests for one timeline, within the server's rate limit. */
export class MastodonServer {
  /** Kept across restarts, so that restarting does not escape a rate limit. */
  closed: Wait;
  readonly #http: HttpClient;
  readonly #token: string | undefined;

  constructor(
    private readonly source: MastodonSettings,
    private readonly settings: LiveSettings,
    private readonly context: LiveContext,
  ) {
    this.closed = Wait.resume(context.state.get('closed-until') as SavedWait | undefined);
    this.#http = new HttpClient(settings, context.secrets);
    this.#token = tokenOf(source);
  }

  get #headers(): Record<string, string> {
    return this.#token ? { authorization: `Bearer ${this.#token}` } : {};
  }

  /** The statuses next after `cursor`. */
  async page(cursor: string | undefined): Promise<Fields[]> {
    const url = addressesOf(this.source).pages;
    url.searchParams.set('limit', String(PAGE_SIZE));
    if (cursor) url.searchParams.set('min_id', cursor);
    return statusesIn(await this.#get(url));
  }

  /** Those of up to 20 statuses that the server still shows. Mastodon has answered this since 4.3. */
  async statuses(ids: string[]): Promise<Fields[]> {
    const query = new URLSearchParams(ids.map((id): [string, string] => ['id[]', id]));
    return statusesIn(await this.#get(new URL(`/api/v1/statuses?${query}`, this.source.server)));
  }

  async isGone(id: string): Promise<boolean> {
    try {
      await this.#get(new URL(`/api/v1/statuses/${encodeURIComponent(id)}`, this.source.server));
      return false;
    } catch (error) {
      if (error instanceof FetchError && [404, 410].includes(error.details.status!)) return true;
      throw error;
    }
  }

  stream(): MessageSocket {
    const headers = { ...this.#headers, 'user-agent': this.settings.userAgent };
    return new MessageSocket(
      addressesOf(this.source).stream,
      { headers, timeoutMs: this.settings.timeoutSeconds * 1000 },
      this.context.signal,
    );
  }

  close(): Promise<void> {
    return this.#http.close();
  }

  async #get(url: URL): Promise<Buffer> {
    const { signal, commit } = this.context;
    const closeFor = async (wait?: Wait): Promise<void> => {
      if (wait && !wait.isOver) await commit([], new Map([['closed-until', (this.closed = wait).saved]]));
    };
    await pause(this.closed.leftMs, signal);
    try {
      const { body, header } = await this.#http.get(url.href, {
        signal,
        headers: this.#headers,
        trustedHost: url.host,
      });
      if (header('x-ratelimit-remaining') === '0')
        await closeFor(new Wait((rateLimitResetMs(header, Date.now()) ?? 0) - Date.now()));
      return body;
    } catch (error) {
      await closeFor(waitOf(error));
      throw error;
    }
  }
}
