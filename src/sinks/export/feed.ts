import type { Select } from '../../clean/selection.js';
import type { SelectionSettings } from '../../clean/settings.js';
import type { Judgement } from '../../records/labels.js';
import type { MinedPair } from '../../records/pairs.js';
import type { Manifest, Offsets } from './manifest.js';

export interface FeedEntry {
  partition: number;
  offset: number;
  /** Missing if the record could not be read. */
  pair?: MinedPair;
  /** Set if it is no record, but a stretch without any that ends at `offset`: how much of that retention removed. */
  removed?: number;
}

/** What an export needs of a log. */
export interface ExportFeed {
  /** Throws if the folder with this manifest was begun on another log. Gives this log's id, if it has one. */
  checkOrigin?(manifest: Manifest, folder: string): Promise<string | undefined>;
  /** Batches from `offsets` on, until the export should end. While idle it yields empty ones, so time can be checked. */
  read(offsets: Offsets): AsyncIterable<FeedEntry[]>;
  /** Applies the user's settings, and the verdicts and retractions as they stand at this moment. */
  selector(): Promise<Select>;
  /** For the dataset card: those settings, and the verdicts that say something of precision. */
  readonly selection?: Partial<SelectionSettings>;
  sample?(): Promise<Judgement[]>;
  /** The pairs from `offsets` on that replace an earlier one, perhaps without their texts. */
  replacers?(offsets: Offsets): Promise<MinedPair[]>;
}
