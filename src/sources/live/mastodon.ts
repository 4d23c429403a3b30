import { messageOf } from '../../records/errors.js';
import { isFields, type Fields } from '../fields/document.js';
import { FetchError, waitOf } from './fetch-error.js';
import { Health } from './health.js';
import { mastodonFault } from './mastodon-faults.js';
import { recheck, STATUSES_RECHECKED } from './mastodon-recheck.js';
import { MastodonServer, PAGE_SIZE } from './mastodon-server.js';
import { compareIds, idOf, Timeline } from './mastodon-timeline.js';
import { timelineNames } from './names.js';
import { reconnecting, type Ending } from './reconnecting.js';
import type { LiveSettings, MastodonSettings } from './settings.js';
import type { MessageSocket } from './socket.js';
import { pause, type LiveContext } from './source.js';
import { Wait } from './wait.js';

/** A single run waits this long for a rate limit to pass. After a longer one, the next run goes on from the cursor. */
const LONGEST_WAIT_OF_ONE_RUN_MS = 10_000;
/** While the timeline is polled. After a stream, it is done at each reconnection. */
const RECHECK_EVERY_MS = 600_000;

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
  const { key, name } = timelineNames(source);
  const health = new Health(key, name, context);
  const timeline = new Timeline(health, context);
  const server = new MastodonServer(source, settings, context);
  const gapMs = settings.hostGapSeconds * 1000;
  let nextRecheck = new Wait();

  /** Returns nothing once it has reached the newest status. */
  const catchUp = async (): Promise<Ending | undefined> => {
    const earlier = nextRecheck.isOver ? timeline.latest(STATUSES_RECHECKED) : [];
    while (!signal.aborted) {
      if (context.once && server.closed.leftMs > LONGEST_WAIT_OF_ONE_RUN_MS) {
        const message = `it asked for no requests until ${new Date(server.closed.untilMs).toISOString()}`;
        health.postponed({ cause: 'rate-limit', message }, server.closed.untilMs);
        return { progressed: false };
      }
      let page: Fields[];
      try {
        page = await server.page(timeline.cursor);
      } catch (error) {
        return { fault: mastodonFault(error, source), progressed: false, wait: waitOf(error) };
      }
      const statuses = page.filter((status) => compareIds(idOf(status), timeline.cursor ?? '') > 0);
      for (const status of statuses.sort((a, b) => compareIds(idOf(a), idOf(b)))) timeline.add(status);
      health.record.lastSuccessMs = Date.now();
      await timeline.commit();
      if (statuses.length === 0) break;
      if (statuses.length === PAGE_SIZE) await pause(gapMs, signal);
    }
    if (earlier.length > 0) nextRecheck = new Wait(RECHECK_EVERY_MS);
    await recheck(earlier, timeline, server, { gapMs, signal });
    return undefined;
  };

  /** Returns the refusal, if the message is one: the server then leaves the socket open, with nothing subscribed. */
  const hear = (message: string): FetchError | undefined => {
    try {
      const { event, payload, error, status } = JSON.parse(message) as Fields;
      if (error) {
        const details = { cause: 'stream-error', status: typeof status === 'number' ? status : undefined };
        return new FetchError(`the server said ${JSON.stringify(error).slice(0, 120)}`, true, details);
      }
      if (event === 'delete') timeline.delete(String(payload));
      const posted: unknown = event === 'update' || event === 'status.update' ? JSON.parse(String(payload)) : undefined;
      if (isFields(posted)) timeline.add(posted, event === 'status.update');
    } catch (error) {
      context.count?.('dropped.read.unreadable');
      context.warn(`${health.name}: an event was skipped: ${messageOf(error)}`);
    }
    return undefined;
  };

  const listen = async (socket: MessageSocket): Promise<Ending> => {
    let hasServed = false;
    let refusal: FetchError | undefined;
    for await (const messages of socket.batches()) {
      for (const message of messages) refusal = hear(message) ?? refusal;
      await timeline.commit();
      if (refusal) break;
      hasServed = true;
      nextRecheck = new Wait();
      health.succeeded();
    }
    const fault = mastodonFault(refusal ?? socket.closedBecause, source);
    if (signal.aborted || (hasServed && !refusal)) return { fault, progressed: true };
    const wait = new Wait(Math.max(source.pollSeconds * 1000, waitOf(socket.closedBecause)?.leftMs ?? 0));
    const message = `no stream (${fault.message}), so the timeline is polled`;
    health.succeeded(wait.untilMs, { ...fault, message });
    return { progressed: true, wait };
  };

  await reconnecting(health, context, async () => {
    if (context.once) {
      const ending = await catchUp();
      if (!ending && !signal.aborted) health.succeeded();
      return ending ?? { progressed: true };
    }
    const socket = server.stream();
    try {
      await socket.opened();
      return (await catchUp()) ?? (await listen(socket));
    } finally {
      socket.close();
    }
  }).finally(() => server.close());
}
