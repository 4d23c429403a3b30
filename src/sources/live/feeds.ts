import { setMaxListeners } from 'node:events';
import type { FeedPoller } from './feed-poller.js';
import { FeedSet } from './feed-set.js';
import { PoliteClient } from './polite-client.js';
import type { LiveSettings } from './settings.js';
import { pause, type LiveContext } from './source.js';

/** Bounds the sockets and the bodies in memory, however many feeds are listed. */
const FEEDS_AT_ONCE = 16;

/** Polls every feed, each on its own schedule, through one client, so that feeds on one host share its rate. */
export async function pollFeeds(settings: LiveSettings, outer: LiveContext): Promise<void> {
  const stop = new AbortController();
  let wake = new AbortController();
  const abort = (): void => (stop.abort(), wake.abort());
  setMaxListeners(0, stop.signal);
  outer.signal.addEventListener('abort', abort);
  if (outer.signal.aborted) abort();
  const context = { ...outer, signal: stop.signal };
  const client = new PoliteClient(settings, context);
  const feeds = new FeedSet(client, settings, context);
  const busy = new Map<FeedPoller, Promise<void>>();
  const lastTurnMs = new WeakMap<FeedPoller, number>();
  const failures: unknown[] = [];
  let mayHaveChanged = true;

  const takeTurn = async (poller: FeedPoller): Promise<void> => {
    const wasList = poller.listed.found !== undefined;
    await poller.takeTurn().catch((error: unknown) => (failures.push(error), abort()));
    mayHaveChanged ||= wasList || poller.listed.found !== undefined || feeds.hasLeftovers;
    // To the back of the line, behind all that have waited meanwhile.
    lastTurnMs.set(poller, performance.now());
    busy.delete(poller);
    wake.abort();
  };
  const turnOf = (poller: FeedPoller): number => Math.max(poller.nextTurnMs, lastTurnMs.get(poller) ?? 0);

  try {
    while (!stop.signal.aborted) {
      if (mayHaveChanged) {
        mayHaveChanged = false;
        await feeds.update(busy);
        continue;
      }
      feeds.noteEmpty(busy);
      const line = feeds.pollers.filter((poller) => !busy.has(poller)).sort((a, b) => turnOf(a) - turnOf(b) || 0);
      while (busy.size < FEEDS_AT_ONCE && line[0]?.nextTurnMs <= performance.now())
        busy.set(line[0], takeTurn(line.shift()!));
      if (outer.once && busy.size === 0) break;
      const nextMs = busy.size < FEEDS_AT_ONCE ? (line[0]?.nextTurnMs ?? Infinity) : Infinity;
      await pause(Math.max(1, nextMs - performance.now()), (wake = new AbortController()).signal);
    }
  } finally {
    abort();
    await Promise.all(busy.values());
    outer.signal.removeEventListener('abort', abort);
    await client.close();
  }
  if (failures.length > 0) throw failures[0];
}
