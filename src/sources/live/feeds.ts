import { setMaxListeners } from 'node:events';
import { FeedPoller, feedKeyOf } from './feed-poller.js';
import { PoliteClient } from './polite-client.js';
import type { LiveSettings } from './settings.js';
import { pause, type LiveContext } from './source.js';

/** Bounds the sockets and the bodies in memory, however many feeds are listed. */
const FEEDS_AT_ONCE = 16;

/** Polls every feed, each on its own schedule, through one client, so that feeds on one host share its rate. */
export async function pollFeeds(settings: LiveSettings, outer: LiveContext): Promise<void> {
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  setMaxListeners(0, stop.signal);
  outer.signal.addEventListener('abort', abort);
  if (outer.signal.aborted) abort();
  let lastCommit = Promise.resolve();
  const context: LiveContext = {
    ...outer,
    signal: stop.signal,
    // After a failed commit every later one fails too, since the pollers' memory is then ahead of the log.
    commit: (documents, changes) => (lastCommit = lastCommit.then(() => outer.commit(documents, changes))),
  };
  const client = new PoliteClient(settings);
  const feeds = [...new Map(settings.feeds.map((feed) => [feedKeyOf(feed.url), feed]))];
  const states = new Map(feeds.map(([key]) => [key, new Map<string, unknown>()]));
  const unlisted = new Map<string, unknown>();
  for (const [key, value] of outer.state) {
    const state = states.get(key.split('/', 2).join('/'));
    if (state) state.set(key, value);
    else unlisted.set(key, undefined);
  }
  const waiting = feeds.map(([key, { pollSeconds = settings.pollSeconds, ...feed }]) => {
    return new FeedPoller({ ...feed, pollSeconds }, client, { ...context, state: states.get(key)! });
  });
  const work = async (): Promise<void> => {
    while (!stop.signal.aborted && waiting.length > 0) {
      const [next] = waiting.sort((a, b) => a.nextPollMs - b.nextPollMs);
      const waitMs = next.nextPollMs - Date.now();
      if (waitMs > 0 && outer.once) return;
      if (waitMs > 0) await pause(waitMs, stop.signal);
      else {
        await waiting.shift()!.poll();
        if (!outer.once) waiting.push(next);
      }
    }
  };
  try {
    if (unlisted.size > 0) await context.commit([], unlisted);
    const workers = Array.from({ length: Math.min(FEEDS_AT_ONCE, feeds.length) }, work);
    await Promise.all(workers).catch(async (error: unknown) => {
      abort();
      await Promise.allSettled(workers);
      throw error;
    });
  } finally {
    outer.signal.removeEventListener('abort', abort);
    await client.close();
  }
}
