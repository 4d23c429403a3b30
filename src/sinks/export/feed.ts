import type { MinedPair } from '../../records/pairs.js';

/** For each partition, the offset to read next. */
export type Offsets = Record<string, number>;

export interface FeedEntry {
  partition: number;
  offset: number;
  /** Missing if the record could not be read. */
  pair?: MinedPair;
}

/** What an export needs of a log. */
export interface ExportFeed {
  /** Batches from `offsets` on, until the export should end. While idle it yields empty ones, so time can be checked. */
  read(offsets: Offsets): AsyncIterable<FeedEntry[]>;
  /** The id or URL of every document retracted up to this moment. */
  retracted(): Promise<ReadonlySet<string>>;
}
