import type { Document } from '../records/document.js';
import type { SuspectedSite } from '../records/suspected-site.js';
import type { DropList, FeedStatus, ShownSource } from './api.js';
import type { PairStore } from './pair-store.js';

/** Where the page's pairs come from: a running pipeline or a mined file. */
export interface Feed {
  readonly mode: FeedStatus['mode'];
  readonly store: PairStore;
  /** Its pairs have been through the labels already. */
  readonly isExport?: boolean;
  /** The sites that seem to republish in machine translation. */
  readonly suspectedHosts: ReadonlySet<string>;
  /** What to tell someone whose documents were not found. */
  readonly remedy: string;
  /** Called for each request of a page. */
  wake?(): void;
  status(): Promise<FeedStatus>;
  drops(reason?: string): Promise<DropList>;
  /** Only a log knows these two. */
  sources?(): Promise<ShownSource[]>;
  suspects?(): Promise<SuspectedSite[]>;
  document(lang: string, id: string): Promise<Document | undefined>;
}
