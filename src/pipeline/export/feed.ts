import { Bell } from '../../log/cursor.js';
import { describeLoss, type Warn } from '../../log/log.js';
import type { Followed, Stream } from '../../log/stream.js';
import { TopicTail } from '../../log/topic-tail.js';
import type { MinedPair } from '../../records/pairs.js';
import type { ExportFeed, FeedEntry } from '../../sinks/export/feed.js';
import type { Offsets, Manifest } from '../../sinks/export/manifest.js';
import type { Curate } from '../../sinks/export/selection.js';
import { LabelStore } from '../labels/label-store.js';
import { suspectsIn } from '../suspected-sites.js';
import { curatorOf, type Curation } from './curation.js';
import { checkOrigin } from './origin.js';
import { Replacers } from './replacers.js';

/** A record of the `retractions` topic. */
export interface Retraction {
  /** An id or a URL. */
  document: string;
  at?: string;
  reason?: string;
}

export interface LogFeedOptions extends Curation {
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
  private readonly documents = new Set<string>();
  private readonly retractions: TopicTail<Retraction>;
  private readonly labels: LabelStore;
  private readonly lookAhead: Replacers;

  constructor(
    private readonly stream: Stream,
    private readonly options: LogFeedOptions,
  ) {
    const words = { unread: 'retracts nothing', remedy: 'Retract those again.' };
    this.retractions = new TopicTail(stream, 'retractions', options.warn, words);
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

  async retracted(): Promise<ReadonlySet<string>> {
    for await (const { document } of this.retractions.news()) this.documents.add(document);
    return this.documents;
  }

  async curator(): Promise<Curate> {
    const suspects = this.options.excludeMachineTranslated ? suspectsIn(await this.stream.log.checkpoints()) : [];
    return curatorOf(await this.labels.current(), this.options, suspects);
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
