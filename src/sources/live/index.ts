import { UsageError } from '../../records/errors.js';
import { FEEDS, jetstreamNames, timelineNames } from './names.js';
import { Secrets } from './secrets.js';
import { tokenOf, type LiveSettings } from './settings.js';
import type { LiveSource } from './source.js';

export type { LiveContext, LiveSource } from './source.js';

/** The live sources that a config lists. A source's name is the key of its state, so it must not change between runs. */
export function liveSourcesOf(settings: LiveSettings): LiveSource[] {
  const sources: LiveSource[] = [];
  if (settings.feeds.length > 0) {
    const secrets = new Secrets().add(settings.feeds.map(({ url }) => url));
    sources.push({
      name: FEEDS,
      run: async (context) => (await import('./feeds.js')).pollFeeds(settings, secrets.guard(context)),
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
        (await import('./mastodon.js')).followMastodon(timeline, settings, secrets.guard(context)),
    });
  }
  const { bluesky } = settings;
  if (bluesky) {
    const secrets = new Secrets().add([bluesky.url, bluesky.appView ?? '']);
    sources.push({
      name: jetstreamNames(bluesky).source,
      isEndless: true,
      run: async (context) => (await import('./bluesky.js')).followBluesky(bluesky, settings, secrets.guard(context)),
    });
  }
  return sources;
}
