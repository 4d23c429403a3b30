import { isIP } from 'node:net';
import { isDeletion } from '../../records/deletion.js';
import type { InputDocument } from '../../records/document.js';
import { InputError } from '../../records/errors.js';
import { stringAt, valueAt } from '../fields/document.js';
import { optedOut } from '../opt-outs/flags.js';
import { OPT_OUT_LABEL, optOutOfLabels } from '../posts/bluesky.js';
import { optOutsIn } from '../posts/post.js';
import { HttpClient } from './http.js';
import { isPrivateAddress } from './private-addresses.js';
import type { BlueskySettings, LiveSettings } from './settings.js';
import type { LiveContext } from './source.js';
import { Wait } from './wait.js';

const PUBLIC_APP_VIEW = 'https://public.api.bsky.app';
/** The most that app.bsky.actor.getProfiles takes. */
const AUTHORS_A_REQUEST = 25;
const REMEMBERED_AUTHORS = 200_000;
const PROFILE_LIFE_MS = 86_400_000;
const OPTED_OUT = 'opted-out/';
/** One that the server would refuse must not hold up the rest. */
const DID = /^did:[a-z]+:[\w.:%-]{0,200}[\w.-]$/;

/** A Jetstream on this machine or a private network may serve a network that Bluesky's own server knows nothing of. */
export function appViewOf({ url, appView }: BlueskySettings): string | undefined {
  const host = new URL(url).hostname.replace(/^\[|\]$/g, '');
  return appView ?? (host === 'localhost' || (isIP(host) && isPrivateAddress(host)) ? undefined : PUBLIC_APP_VIEW);
}

/** Takes the oldest keys out of a map that has grown too large; in batches, since finding its first skips all deleted ones. */
function trim(map: Map<string, unknown>): string[] {
  const oldest = map.size > REMEMBERED_AUTHORS + 1000 ? [...map.keys()].slice(0, -REMEMBERED_AUTHORS) : [];
  for (const key of oldest) map.delete(key);
  return oldest;
}

/** Which authors have opted out. That is a label on the profile, which the stream shows only when it changes. */
export class BlueskyAuthors {
  /** What the stream has shown. The reader of its events keeps it, and marks their posts. */
  readonly #shown: Map<string, string>;
  readonly #saved = new Set<string>();
  readonly #changed = new Set<string>();
  readonly #asked = new Map<string, { optOut?: string; life: Wait }>();
  readonly #appView: string | undefined;
  readonly #http: HttpClient;

  constructor(
    stream: BlueskySettings,
    settings: LiveSettings,
    private readonly context: LiveContext,
  ) {
    this.#appView = appViewOf(stream);
    this.#http = new HttpClient(settings, context.secrets);
    this.#shown = optOutsIn(context);
    for (const key of context.state.keys()) if (key.startsWith(OPTED_OUT)) this.#saved.add(key.slice(OPTED_OUT.length));
    for (const did of this.#saved) this.#shown.set(did, OPT_OUT_LABEL);
    if (!this.#appView) context.info?.('no sources.bluesky.appView is set, so only opt-outs on the stream are seen');
  }

  noteNewProfile(did: string): void {
    this.#changed.add(did);
    this.#asked.set(did, { life: new Wait(PROFILE_LIFE_MS) });
  }

  /** What to commit with the events so far. */
  takeChanges(): Map<string, unknown> {
    const changes = new Map<string, unknown>();
    for (const did of [...this.#changed, ...trim(this.#shown)]) {
      if (this.#shown.has(did)) {
        this.#saved.add(did);
        changes.set(OPTED_OUT + did, true);
      } else if (this.#saved.delete(did)) changes.set(OPTED_OUT + did, undefined);
    }
    this.#changed.clear();
    return changes;
  }

  /** The posts, with those of opted-out authors marked. Throws if a profile cannot be had. */
  async mark(posts: InputDocument[]): Promise<InputDocument[]> {
    trim(this.#asked);
    const authors = new Set(posts.flatMap((post) => (isDeletion(post) || post.meta?.optOut ? [] : post.author!)));
    const unknown = [...authors].filter((did) => DID.test(did) && (this.#asked.get(did)?.life.isOver ?? true));
    while (this.#appView && unknown.length > 0) await this.#ask(unknown.splice(0, AUTHORS_A_REQUEST));
    return posts.map((post) => optedOut(post, this.#asked.get(post.author ?? '')?.optOut));
  }

  close(): Promise<void> {
    return this.#http.close();
  }

  async #ask(dids: string[]): Promise<void> {
    const query = new URLSearchParams(dids.map((did): [string, string] => ['actors', did]));
    const url = new URL(`/xrpc/app.bsky.actor.getProfiles?${query}`, this.#appView);
    const { body } = await this.#http.get(url.href, { signal: this.context.signal, trustedHost: url.host, login: url });
    const profiles = valueAt(JSON.parse(body.toString()), 'profiles');
    if (!Array.isArray(profiles)) throw new InputError('its answer is not a list of profiles');
    for (const did of dids) {
      const optOut = optOutOfLabels(profiles.find((profile) => stringAt(profile, 'did') === did));
      this.#asked.delete(did);
      this.#asked.set(did, { optOut, life: new Wait(PROFILE_LIFE_MS) });
    }
  }
}
