import { isDeletion } from '../../records/deletion.js';
import type { InputDocument } from '../../records/document.js';
import { messageOf } from '../../records/errors.js';
import { baseLanguage, languageCode } from '../../text/language-tag.js';
import { isFields, valueAt, type Fields } from '../fields/document.js';
import { isProfileEvent, jetstreamEvent, POST_COLLECTION, PROFILE_COLLECTION } from '../posts/bluesky.js';
import { listOf } from '../posts/post.js';
import { BlueskyAuthors } from './bluesky-authors.js';
import { faultOf, waitOf } from './fetch-error.js';
import { Health } from './health.js';
import { JetstreamCursor } from './jetstream-cursor.js';
import { jetstreamNames } from './names.js';
import { reconnecting, streamBackoff } from './reconnecting.js';
import type { BlueskySettings, LiveSettings } from './settings.js';
import { MessageSocket } from './socket.js';
import { pause, type LiveContext } from './source.js';

/** How far a post's own date may stray from the server's clock before it would upset a window of minutes. */
const MAX_CLOCK_AHEAD_MS = 600_000;
/** Servers and proxies refuse an address much longer than this. */
const LONGEST_URL = 2000;
const COLLECTIONS = [POST_COLLECTION, PROFILE_COLLECTION];

/** With many authors the server is told to hold the stream until it has them in a message. */
function subscriptionOf({ url: address, authors }: BlueskySettings, cursorUs?: number): { url: URL; hello?: string } {
  const url = new URL(address);
  url.searchParams.delete('wantedCollections');
  for (const collection of COLLECTIONS) url.searchParams.append('wantedCollections', collection);
  for (const author of authors) url.searchParams.append('wantedDids', author);
  if (cursorUs !== undefined) url.searchParams.set('cursor', String(cursorUs));
  if (url.href.length <= LONGEST_URL) return { url };
  const payload = { wantedCollections: COLLECTIONS, wantedDids: url.searchParams.getAll('wantedDids') };
  url.searchParams.delete('wantedDids');
  url.searchParams.set('requireHello', 'true');
  return { url, hello: JSON.stringify({ type: 'options_update', payload }) };
}

/** A post may have several tags, or none that names a language. */
function isWanted(event: Fields, languages: string[] | undefined): boolean {
  const tags = listOf(valueAt(event, 'commit.record.langs'))
    .map(String)
    .filter((tag) => !/^(und|mul|zxx)\b/.test(tag));
  const codes = tags.flatMap((tag) => languageCode(tag) ?? []);
  return !languages || codes.length === 0 || languages.some((lang) => codes.includes(baseLanguage(lang)));
}

/** Follows a Jetstream server. The cursor is committed with the posts and deletions before it. */
export async function followBluesky(
  stream: BlueskySettings,
  settings: LiveSettings,
  context: LiveContext,
): Promise<void> {
  const { key, name } = jetstreamNames(stream);
  if (context.once) return context.warn(`${name}: a Jetstream has no end, so --until-idle leaves it alone`);
  const health = new Health(key, name, context);
  const cursor = new JetstreamCursor(context.state);
  const authors = new BlueskyAuthors(stream, settings, context);
  const timeoutMs = settings.timeoutSeconds * 1000;

  const checkGap = (firstUs?: number): void => {
    const [from, to] = cursor.gapBefore(firstUs)?.map((timeMs) => new Date(timeMs).toISOString()) ?? [];
    if (!from) return;
    const message = `there is a gap from ${from} to ${to}, past what the server replays; posts and deletions in it are lost`;
    context.warn(`${name}: ${message}`);
    context.count?.('replay-gaps');
    health.noted({ cause: 'gap', message });
  };

  /** Undefined for a message that is no new event. */
  const postsIn = (message: string): InputDocument[] | undefined => {
    try {
      const event: unknown = JSON.parse(message);
      if (!isFields(event) || typeof event.time_us !== 'number') return undefined;
      checkGap(event.time_us);
      if (!cursor.pass(event, event.time_us)) return undefined;
      if (!isWanted(event, stream.languages)) return (context.count?.('dropped.read.other-language'), []);
      if (isProfileEvent(event)) authors.noteNewProfile(String(event.did));
      const seenMs = event.time_us / 1000;
      return jetstreamEvent.convert(event, context).map((post) => {
        const isAhead = Date.parse(post.publishedAt!) > seenMs + MAX_CLOCK_AHEAD_MS;
        return isAhead ? { ...post, publishedAt: new Date(seenMs).toISOString() } : post;
      });
    } catch (error) {
      context.count?.('dropped.read.unreadable');
      return void context.warn(`${name}: an event was skipped: ${messageOf(error)}`);
    }
  };

  /** The stream waits until its authors' profiles can be had. Undefined if the run stops first. */
  const marked = async (posts: InputDocument[]): Promise<InputDocument[] | undefined> => {
    for (let failures = 0; ; failures++) {
      try {
        return await authors.mark(posts);
      } catch (error) {
        if (context.signal.aborted) return undefined;
        const [{ cause, message }, wait] = [faultOf(error), streamBackoff(failures, waitOf(error))];
        health.failed(
          { cause, message: `its authors' opt-outs could not be read from appView: ${message}` },
          wait.untilMs,
        );
        await pause(wait.leftMs, context.signal);
      }
    }
  };

  await reconnecting(health, context, async () => {
    const { url, hello } = subscriptionOf(stream, cursor.timeUs);
    const socket = new MessageSocket(
      url,
      { headers: { 'user-agent': settings.userAgent }, hello, timeoutMs },
      context.signal,
    );
    let [progressed, heardAtMs] = [false, performance.now()];
    cursor.resume();
    try {
      for await (const messages of socket.batches()) {
        const events = messages.map(postsIn).filter((posts) => posts !== undefined);
        if (messages.length > 0) heardAtMs = performance.now();
        if (messages.length > 0 && events.length === 0) continue;
        // A replay for a few authors is silent while the server searches, so silence counts only after a long while.
        const isQuiet = performance.now() - heardAtMs >= 10 * timeoutMs;
        if (isQuiet) {
          checkGap();
          cursor.noteQuiet();
        }
        const posts = await marked(events.flat());
        if (!posts) break;
        progressed = true;
        health.succeeded();
        health.took(posts.filter((post) => !isDeletion(post)).length);
        if (events.length > 0 || isQuiet)
          await context.commit(posts, new Map([...cursor.changes, ...authors.takeChanges()]));
      }
      return { fault: faultOf(socket.closedBecause), progressed, wait: waitOf(socket.closedBecause) };
    } finally {
      socket.close();
    }
  }).finally(() => authors.close());
}
