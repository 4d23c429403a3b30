import { InputError } from '../../records/errors.js';
import { FetchError } from './fetch-error.js';
import type { MastodonServer } from './mastodon-server.js';
import { idOf, type Timeline } from './mastodon-timeline.js';
import { pause } from './source.js';

export const STATUSES_RECHECKED = 200;
const IDS_A_REQUEST = 20;

/**
 * The stream does not replay the deletions that it missed, so this asks whether these statuses are still there. A
 * retraction is for good: one that the list lacks must also be unknown when asked for alone.
 */
export async function recheck(
  ids: string[],
  timeline: Timeline,
  server: MastodonServer,
  { gapMs, signal }: { gapMs: number; signal: AbortSignal },
): Promise<void> {
  const mayAsk = async (): Promise<boolean> => {
    await pause(gapMs, signal);
    return !signal.aborted && server.closed.isOver;
  };
  try {
    for (let at = 0; at < ids.length && (await mayAsk()); at += IDS_A_REQUEST) {
      const asked = ids.slice(at, at + IDS_A_REQUEST);
      const shown = (await server.statuses(asked)).map(idOf);
      for (const id of asked)
        if (!shown.includes(id) && (await mayAsk()) && (await server.isGone(id))) timeline.delete(id);
    }
  } catch (error) {
    // An older server lacks the route, and any other fault shows when the timeline is next asked for.
    if (!(error instanceof FetchError || error instanceof InputError || error instanceof SyntaxError)) throw error;
  }
  await timeline.commit();
}
