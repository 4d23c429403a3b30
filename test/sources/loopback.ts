import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import type { InputDocument } from '../../src/records/document.js';
import { countInto, type Tally } from '../../src/records/tally.js';
import type { LiveContext, SourceHealth } from '../../src/sources/live/source.js';
import { liveSourcesOf } from '../../src/sources/live/index.js';
import { liveSourcesSchema } from '../../src/sources/live/settings.js';

export const TDMREP = '/.well-known/tdmrep.json';

export type Routes = Record<string, string | ((response: ServerResponse, request: IncomingMessage) => void)>;

/** A server on loopback for one test. Change `routes` to publish; a path with no route is 404. */
export async function serve(routes: Routes = {}) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url!);
    const route = routes[request.url!.split('?')[0]];
    if (typeof route === 'function') route(response, request);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const { port } = server.address() as AddressInfo;
  return { server, routes, requests, port, origin: `http://127.0.0.1:${port}` };
}

export const rss = (
  ...items: { link: string; title?: string; date?: string; summary?: string; guid?: string }[]
): string =>
  `<rss version="2.0"><channel>${items
    .map(
      ({ link, title = 'Summary', date = 'Mon, 02 Mar 2026 09:00:00 GMT', summary = '', guid = '' }) =>
        `<item><title>${title}</title><link>${link}</link><pubDate>${date}</pubDate>` +
        `<description>${summary}</description><guid>${guid}</guid></item>`,
    )
    .join('')}</channel></rss>`;

export const answer =
  (status: number, headers: Record<string, string> = {}, body: string | Buffer = '') =>
  (response: ServerResponse): void =>
    void response.writeHead(status, headers).end(body);

/** Stops the wall clock for the test, and returns a function that moves it on. Timers run as ever. */
export function stoppedClock(at = '2026-03-02T12:00:00Z'): (seconds: number) => void {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(at) });
  onTestFinished(() => void vi.useRealTimers());
  return (seconds) => void vi.setSystemTime(Date.now() + seconds * 1000);
}

/** A site on loopback, followed from `path`. Each `poll` is a run of its own, as from cron. */
export async function followed(routes: Routes, path = '/feed', settings = {}) {
  const site = await serve(routes);
  const [log, config] = [new Commits(), { feeds: [site.origin + path], allowPrivateAddresses: true, ...settings }];
  return { ...site, log, config, poll: (more = {}) => log.runOnce({ ...config, ...more }) };
}

/** Stands in for the log: what is committed outlives each run of the source. */
export class Commits {
  readonly state = new Map<string, unknown>();
  readonly documents: InputDocument[] = [];
  readonly warnings: string[] = [];
  readonly notes: string[] = [];
  readonly tally: Tally = {};
  readonly health: Record<string, SourceHealth> = {};
  fails = false;
  /** What the plan tells a source. */
  given: Pick<LiveContext, 'languages' | 'ignoreOptOuts'> = {};
  /** Every document and change ever committed, as JSON. */
  written = '';

  get sources(): SourceHealth[] {
    return Object.values(this.health);
  }

  get texts(): (string | undefined)[] {
    return this.documents.map(({ text }) => text);
  }

  start(config: object, once = false): { done: Promise<void>; stop(): Promise<void> } {
    const [source] = liveSourcesOf(liveSourcesSchema.parse({ hostGapSeconds: 0, ...config }));
    const controller = new AbortController();
    onTestFinished(() => controller.abort());
    const done = source.run({
      ...this.given,
      once,
      state: new Map(this.state),
      signal: controller.signal,
      warn: (message) => this.warnings.push(message),
      info: (message) => this.notes.push(message),
      count: countInto(this.tally),
      health: this.health,
      commit: async (documents, changes) => {
        if (this.fails) throw new Error('the log is full');
        this.documents.push(...documents);
        this.written += JSON.stringify([documents, [...changes], this.health]);
        for (const [key, value] of changes) {
          if (value === undefined) this.state.delete(key);
          else this.state.set(key, JSON.parse(JSON.stringify(value)));
        }
      },
    });
    return { done, stop: () => (controller.abort(), done) };
  }

  runOnce(config: object): Promise<void> {
    return this.start(config, true).done;
  }
}
