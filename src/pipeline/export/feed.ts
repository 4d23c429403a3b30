import { type Select, selector } from '../../clean/selection.js';
import type { SelectionSettings } from '../../clean/settings.js';
import { Bell } from '../../log/cursor.js';
import { describeLoss, type Warn } from '../../log/log.js';
import type { Followed, Stream } from '../../log/stream.js';
import type { Judgement } from '../../records/labels.js';
import type { MinedPair } from '../../records/pairs.js';
import type { ExportFeed, FeedEntry } from '../../sinks/export/feed.js';
import type { Offsets, Manifest } from '../../sinks/export/manifest.js';
import { LabelStore } from '../labels/label-store.js';
import { Retractions } from '../retractions.js';
import { suspectsIn } from '../suspected-sites.js';
import { checkOrigin } from './origin.js';
import { Replacers } from './replacers.js';

export interface LogFeedOptions extends Partial<SelectionSettings> {
  /** Those of the settings, which older records may hold. */
  secrets?: readonly string[];
  untilIdle?: boolean;
  /** A label file to apply beside the log's own labels. */
  labels?: string;
  signal?: AbortSignal;
  warn: Warn;
}

const IDLE_TICK_MS = 500;

/** Not a `Promise.race` for each tick, since every race would leave a callback on a promise that may wait for days. */
async function* ticksUntil(promise: Promise<unknown>): AsyncGenerator<never[]> {
  const bell = new Bell();
  let settled = false;
  void Promise.allSettled([promise]).then(() => {
    settled = true;
    bell.ring();
  });
  for (;;) {
    await bell.wait(undefined, IDLE_TICK_MS);
    if (settled) return;
    yield [];
  }
}

/** The pairs, retractions and labels of a log, read with no consumer group: an export keeps its own place. */
export class LogFeed implements ExportFeed {
  private readonly retractions: Retractions;
  private readonly labels: LabelStore;
  private readonly lookAhead: Replacers;

  constructor(
    private readonly stream: Stream,
    private readonly options: LogFeedOptions,
  ) {
    this.retractions = new Retractions(stream, options.warn);
    this.labels = new LabelStore(stream, options.labels, options.warn);
    this.lookAhead = new Replacers(stream);
  }

  checkOrigin(manifest: Manifest, folder: string): Promise<string | undefined> {
    return checkOrigin(this.stream, manifest, folder);
  }

  async *read(offsets: Offsets): AsyncGenerator<FeedEntry[]> {
    const { untilIdle, signal } = this.options;
    const ended = new AbortController();
    const batches = this.stream.follow<MinedPair>('parallel', {
      from: (await this.stream.log.ranges('parallel')).map((_, partition) => offsets[partition] ?? 0),
      untilIdle,
      signal: signal ? AbortSignal.any([signal, ended.signal]) : ended.signal,
    });
    try {
      for (;;) {
        const next = batches.next();
        yield* ticksUntil(next);
        const { done, value } = await next;
        if (done) return;
        yield this.entriesOf(value);
      }
    } finally {
      ended.abort();
      await batches.return(undefined);
    }
  }

  async selector(): Promise<Select> {
    const suspects = this.options.excludeMachineTranslated ? suspectsIn(await this.stream.log.checkpoints()) : [];
    const verdicts = await this.labels.current();
    const { mask = [], secrets = [] } = this.options;
    return selector({ ...this.options, mask }, { verdicts, suspects, secrets, ...(await this.retractions.current()) });
  }

  get selection(): Partial<SelectionSettings> {
    return this.options;
  }

  async sample(): Promise<Judgement[]> {
    return (await this.labels.current()).sample;
  }

  replacers(offsets: Offsets): Promise<MinedPair[]> {
    return this.lookAhead.from(offsets);
  }

  private entriesOf({ records, problems, losses, offsets }: Followed<MinedPair>): FeedEntry[] {
    const entries: FeedEntry[] = records.map(({ partition, offset, value }) => ({ partition, offset, pair: value }));
    for (const { origin, reason } of problems) {
      // The origin is topic/partition@offset.
      const [partition, offset] = origin.split(/[/@]/).slice(-2).map(Number);
      this.options.warn(`${origin} is left out: ${reason}`);
      entries.push({ partition, offset });
    }
    for (const loss of losses) {
      this.options.warn(describeLoss(loss, this.stream.prefix));
      entries.push({ partition: loss.partition, offset: loss.to - 1, removed: loss.to - loss.from });
    }
    // Past the markers of transactions too, or retention's removing one would look like a loss.
    offsets.forEach((next, partition) => entries.push({ partition, offset: next - 1, removed: 0 }));
    return entries.sort((a, b) => a.offset - b.offset);
  }
}
