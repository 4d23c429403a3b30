import { UsageError } from '../../records/errors.js';
import { FEEDS, jetstreamNames, timelineNames } from './names.js';
import { Secrets } from './secrets.js';
import { tokenOf, type LiveSettings } from './settings.js';
import type { LiveContext, LiveSource } from './source.js';

export type { LiveContext, LiveSource } from './source.js';

/** All that a source commits or logs passes through here. */
const guarded = (context: LiveContext, secrets: Secrets): LiveContext => ({
  ...context,
  secrets,
  warn: (message) => context.warn(secrets.hide(message)),
  info: (message) => context.info?.(secrets.hide(message)),
  commit: (documents, changes) =>
    context.commit(
      documents.map((document) => secrets.clean(document)),
      new Map([...changes].map(([key, value]) => [key, secrets.conceal(value)])),
    ),
});

/** The live sources that a config lists. A source's name is the key of its state, so it must not change between runs. */
export function liveSourcesOf(settings: LiveSettings): LiveSource[] {
  const sources: LiveSource[] = [];
  if (settings.feeds.length > 0) {
    const secrets = new Secrets().add(settings.feeds.map(({ url }) => url));
    sources.push({
      name: FEEDS,
      run: async (context) => (await import('./feeds.js')).pollFeeds(settings, guarded(context, secrets)),
    });
  }
  for (const [index, timeline] of settings.mastodon.entries()) {
    const token = tokenOf(timeline);
    if (token !== undefined && !/^[!-~]+$/.test(token)) {
      const fault = token ? 'holds more than a token' : 'is not set';
      throw new UsageError(`sources.mastodon.${index}.tokenVariable names an environment variable that ${fault}`);
    }
    const secrets = new Secrets().add([timeline.server, timeline.streamingServer ?? ''], token);
    sources.push({
      name: timelineNames(timeline).source,
      run: async (context) =>
        (await import('./mastodon.js')).followMastodon(timeline, settings, guarded(context, secrets)),
    });
  }
  const { bluesky } = settings;
  if (bluesky) {
    const secrets = new Secrets().add([bluesky.url, bluesky.appView ?? '']);
    sources.push({
      name: jetstreamNames(bluesky).source,
      isEndless: true,
      run: async (context) =>
        (await import('./bluesky.js')).followBluesky(bluesky, settings, guarded(context, secrets)),
    });
  }
  return sources;
}
