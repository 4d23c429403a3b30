import { UsageError } from '../../records/errors.js';
import type { LiveSettings } from './settings.js';
import type { LiveSource } from './source.js';

export type { LiveContext, LiveSource } from './source.js';

/** The live sources that a config lists. A source's name is the key of its state, so it must not change between runs. */
export function liveSourcesOf(settings: LiveSettings): LiveSource[] {
  const sources: LiveSource[] = [];
  if (settings.feeds.length > 0) {
    sources.push({ name: 'feeds', run: async (context) => (await import('./feeds.js')).pollFeeds(settings, context) });
  }
  for (const [index, timeline] of settings.mastodon.entries()) {
    if (timeline.tokenVariable && !process.env[timeline.tokenVariable]) {
      throw new UsageError(`sources.mastodon.${index}.tokenVariable names an environment variable that is not set`);
    }
    sources.push({
      name: `mastodon ${new URL(timeline.server).host} ${timeline.timeline}`,
      run: async (context) => (await import('./mastodon.js')).followMastodon(timeline, settings, context),
    });
  }
  const { bluesky } = settings;
  if (bluesky) {
    sources.push({
      name: 'bluesky',
      run: async (context) => (await import('./bluesky.js')).followBluesky(bluesky, settings, context),
    });
  }
  return sources;
}
