import { messageOf } from '../../records/errors.js';
import { isFields, stringAt, type Fields } from '../fields/document.js';
import { mastodonStatus } from '../posts/mastodon.js';
import { FetchError, HttpClient } from './http.js';
import type { LiveSettings, MastodonSettings } from './settings.js';
import { MessageSocket, reconnecting, type Ending } from './socket.js';
import { displayUrl, pause, type LiveContext } from './source.js';

/** The most that Mastodon returns in a page. */
const PAGE_SIZE = 40;
const REMEMBERED_IDS = 2000;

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

/** Mastodon's ids are strings that sort by length first. */
const compareIds = (a: string, b: string): number => a.length - b.length || (a < b ? -1 : a > b ? 1 : 0);
const idOf = (status: unknown): string => stringAt(status, 'id') ?? '';

/**
 * Follows a timeline. The stream has no replay, so each connection first opens it, then pages from the cursor up to
 * now, then reads what it has gathered meanwhile. Where the server refuses the stream, the paging alone is repeated.
 */
export async function followMastodon(
  source: MastodonSettings,
  settings: LiveSettings,
  context: LiveContext,
): Promise<void> {
  const { signal } = context;
  const name = `${displayUrl(source.server)} ${source.timeline}`;
  const { pages, stream } = addressesOf(source);
  const headers: Record<string, string> = source.tokenVariable
    ? { authorization: `Bearer ${process.env[source.tokenVariable]}` }
    : {};
  const http = new HttpClient(settings);
  const paged = new Set<string>();
  let cursor = context.state.get('cursor') as string | undefined;
  let hasWarnedOfStream = false;

  const commit = async (statuses: Fields[]): Promise<void> => {
    const posts = statuses.flatMap((status) => {
      if (compareIds(idOf(status), cursor ?? '') > 0) cursor = idOf(status);
      try {
        return mastodonStatus.matches(status) ? mastodonStatus.convert(status, context) : [];
      } catch (error) {
        context.warn(`${name}: status ${idOf(status)} was skipped: ${messageOf(error)}`);
        return [];
      }
    });
    if (statuses.length > 0) await context.commit(posts, new Map([['cursor', cursor]]));
  };

  const catchUp = async (): Promise<Ending | undefined> => {
    while (!signal.aborted) {
      const url = new URL(pages);
      url.searchParams.set('limit', String(PAGE_SIZE));
      if (cursor) url.searchParams.set('min_id', cursor);
      let statuses: Fields[];
      try {
        const { body } = await http.get(url.href, { signal, headers, trustedHost: url.host });
        statuses = (JSON.parse(body.toString()) as unknown[])
          .filter(isFields)
          .filter((status) => compareIds(idOf(status), cursor ?? '') > 0);
      } catch (error) {
        const { status = 0, retryAtMs } = error instanceof FetchError ? error.details : {};
        const remedy = [401, 403, 422].includes(status) ? '; it needs an access token, named by tokenVariable' : '';
        return { fault: messageOf(error) + remedy, progressed: false, retryAtMs };
      }
      if (statuses.length === 0) return undefined;
      for (const status of statuses)
        if (paged.add(idOf(status)).size > REMEMBERED_IDS) paged.delete(paged.keys().next().value!);
      await commit(statuses.sort((a, b) => compareIds(idOf(a), idOf(b))));
      if (statuses.length === PAGE_SIZE) await pause(settings.hostGapSeconds * 1000, signal);
    }
    return undefined;
  };

  const statusesIn = (message: string): Fields[] => {
    try {
      const { event, payload } = JSON.parse(message) as Record<string, string>;
      const status: unknown = event === 'update' || event === 'status.update' ? JSON.parse(payload) : undefined;
      return isFields(status) && !(event === 'update' && paged.has(idOf(status))) ? [status] : [];
    } catch (error) {
      context.warn(`${name}: an event was skipped: ${messageOf(error)}`);
      return [];
    }
  };

  await reconnecting(name, context, async () => {
    if (context.once) return (await catchUp()) ?? { progressed: true };
    const socket = new MessageSocket(
      stream,
      { ...headers, 'user-agent': settings.userAgent },
      settings.timeoutSeconds * 1000,
      signal,
    );
    try {
      const [isOpen, before] = [await socket.opened(), cursor];
      const failure = await catchUp();
      if (failure) return failure;
      if (isOpen) {
        for await (const messages of socket.batches()) await commit(messages.flatMap(statusesIn));
        return { fault: socket.closedBecause, progressed: cursor !== before };
      }
      const fault = hasWarnedOfStream ? undefined : `no stream (${socket.closedBecause}), so the timeline is polled`;
      hasWarnedOfStream = true;
      return { fault, progressed: true, retryAtMs: Date.now() + source.pollSeconds * 1000 };
    } finally {
      socket.close();
    }
  }).finally(() => http.close());
}
