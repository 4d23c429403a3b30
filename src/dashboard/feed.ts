import type { Document } from '../records/document.js';
import type { FeedStatus } from './api.js';
import type { PairStore } from './pair-store.js';

/** Where the page's pairs come from: a running pipeline or a mined file. */
export interface Feed {
  readonly mode: FeedStatus['mode'];
  readonly store: PairStore;
  /** What to tell someone whose documents were not found. */
  readonly remedy: string;
  /** Called for each request of a page. */
  wake?(): void;
  status(): Promise<FeedStatus>;
  document(lang: string, id: string): Promise<Document | undefined>;
}
