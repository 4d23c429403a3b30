import type { Warn } from '../../log/log.js';
import { pause } from '../../log/pause.js';
import type { Stream } from '../../log/stream.js';
import type { Label } from '../../records/labels.js';
import { LabelStore } from '../labels/label-store.js';
import { Retractions } from '../retractions.js';

/** A label must be saved even while the log is away, so nobody waits longer for it. */
const PATIENCE_MS = 500;

/** What a log holds against its pairs, beyond the label file that a page writes: other labels, and retractions. */
export class LogNotes {
  private readonly known = {
    labels: [] as readonly Label[],
    retracted: new Set<string>(),
    withdrawn: new Set<string>(),
  };
  private readonly labels: LabelStore;
  private readonly retractions: Retractions;
  private reading: Promise<void> | undefined;

  constructor(stream: Stream, labelsPath: string | undefined, warn: Warn) {
    this.labels = new LabelStore(stream, labelsPath, warn);
    this.retractions = new Retractions(stream, warn);
  }

  /** As they stand, or as they were last read if the log does not answer. The page's status reports that. */
  readonly current = async (): Promise<LogNotes['known']> => {
    const done = new AbortController();
    this.reading ??= this.read().finally(() => (this.reading = undefined));
    await Promise.race([this.reading.catch(() => {}), pause(PATIENCE_MS, done.signal)]);
    done.abort();
    return this.known;
  };

  private async read(): Promise<void> {
    this.known.labels = await this.labels.others();
    Object.assign(this.known, await this.retractions.current());
  }
}
