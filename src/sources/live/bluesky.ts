import type { InputDocument } from '../../records/document.js';
import { messageOf } from '../../records/errors.js';
import { isFields } from '../fields/document.js';
import { jetstreamEvent, POST_COLLECTION } from '../posts/bluesky.js';
import type { BlueskySettings, LiveSettings } from './settings.js';
import { MessageSocket, reconnecting } from './socket.js';
import { displayUrl, type LiveContext } from './source.js';

/** How far a post's own date may stray from the server's clock before it would upset a window of minutes. */
const MAX_CLOCK_AHEAD_MS = 600_000;

/** Follows a Jetstream server. The cursor is the `time_us` of the last event, committed with the posts before it. */
export async function followBluesky(
  stream: BlueskySettings,
  settings: LiveSettings,
  context: LiveContext,
): Promise<void> {
  const name = displayUrl(stream.url);
  // Jetstream has no end, so a run that takes only what is waiting leaves it alone.
  if (context.once) return;
  let cursor = context.state.get('cursor') as number | undefined;
  const isWanted = ({ meta }: InputDocument): boolean =>
    !stream.languages || !meta?.claimedLanguage || stream.languages.includes(meta.claimedLanguage);

  await reconnecting(name, context, async () => {
    const url = new URL(stream.url);
    url.searchParams.set('wantedCollections', POST_COLLECTION);
    for (const author of stream.authors) url.searchParams.append('wantedDids', author);
    if (cursor !== undefined) url.searchParams.set('cursor', String(cursor));
    const socket = new MessageSocket(
      url,
      { 'user-agent': settings.userAgent },
      settings.timeoutSeconds * 1000,
      context.signal,
    );
    const resumedAt = cursor ?? 0;
    try {
      for await (const messages of socket.batches()) {
        const posts: InputDocument[] = [];
        const before = cursor;
        for (const message of messages) {
          try {
            const event: unknown = JSON.parse(message);
            // The replay starts at the cursor, not after it.
            if (!isFields(event) || typeof event.time_us !== 'number' || event.time_us <= resumedAt) continue;
            cursor = Math.max(cursor ?? 0, event.time_us);
            for (const post of jetstreamEvent.convert(event, context)) {
              const seenMs = event.time_us / 1000;
              if (Date.parse(post.publishedAt!) > seenMs + MAX_CLOCK_AHEAD_MS)
                post.publishedAt = new Date(seenMs).toISOString();
              if (isWanted(post)) posts.push(post);
              else context.count?.('dropped.read.other-language');
            }
          } catch (error) {
            context.warn(`${name}: an event was skipped: ${messageOf(error)}`);
          }
        }
        if (cursor !== before) await context.commit(posts, new Map([['cursor', cursor]]));
      }
      return { fault: socket.closedBecause, progressed: (cursor ?? 0) > resumedAt };
    } finally {
      socket.close();
    }
  });
}
