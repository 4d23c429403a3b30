import type { Feed } from '../../dashboard/feed.js';
import type { DashboardOptions } from '../../dashboard/mount.js';

/** What `review` has been given: a file, an export folder or a state folder. */
export interface Opened extends Pick<DashboardOptions, 'logNotes'> {
  feed: Feed;
  /** Where its labels go, unless `--labels` says otherwise. */
  labelsPath: string;
  /** Reads the pairs, while the page is already being served. */
  load(stop: AbortSignal): Promise<void>;
  close?(): Promise<void>;
}
