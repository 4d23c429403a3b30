import { Bell } from '../log/cursor.js';
import type { Warn } from '../log/log.js';
import type { Followed, Stream } from '../log/stream.js';
import { InputError } from '../records/errors.js';
import type { MinedPair } from '../records/pairs.js';
import type { ExportFeed, FeedEntry, Offsets } from '../sinks/export/feed.js';

/** A record of the `retractions` topic. */
export interface Retraction {
  /** An id or a URL. */
  document: string;
  at?: string;
  reason?: string;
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

/** The `parallel` and `retractions` topics, read with no consumer group: an export keeps its own place. */
export class LogFeed implements ExportFeed {
  private readonly documents = new Set<string>();
  private retractionOffsets: number[] = [];

  constructor(
    private readonly stream: Stream,
    private readonly options: { untilIdle?: boolean; signal?: AbortSignal; warn: Warn },
  ) {}

  async *read(offsets: Offsets): AsyncGenerator<FeedEntry[]> {
    const { untilIdle, signal } = this.options;
    const ended = new AbortController();
    const batches = this.stream.follow<MinedPair>('parallel', {
      from: await this.checked(offsets),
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
    const batches = this.stream.follow<Retraction>('retractions', { from: this.retractionOffsets, untilIdle: true });
    for await (const { records, problems, offsets } of batches) {
      for (const { value } of records) this.documents.add(value.document);
      for (const { origin, reason } of problems) this.options.warn(`${origin} retracts nothing: ${reason}`);
      this.retractionOffsets = offsets;
    }
    return this.documents;
  }

  private async checked(offsets: Offsets): Promise<number[]> {
    const ranges = await this.stream.log.ranges('parallel');
    for (const [partition, offset] of Object.entries(offsets)) {
      const range = ranges[Number(partition)];
      if (!range || offset > range.writtenEnd) {
        throw new InputError('The export folder is ahead of this log, so it was begun on another. Use a new folder.');
      }
      if (offset < range.start) {
        this.options.warn(
          `Retention removed parallel/${partition} from ${offset} to ${range.start} before its export.`,
        );
      }
    }
    return ranges.map((_, partition) => offsets[partition] ?? 0);
  }

  private entriesOf({ records, problems }: Followed<MinedPair>): FeedEntry[] {
    const entries: FeedEntry[] = records.map(({ partition, offset, value }) => ({ partition, offset, pair: value }));
    for (const { origin, reason } of problems) {
      // The origin is topic/partition@offset.
      const [partition, offset] = origin.split(/[/@]/).slice(-2).map(Number);
      this.options.warn(`${origin} is left out: ${reason}`);
      entries.push({ partition, offset });
    }
    return entries.sort((a, b) => a.offset - b.offset);
  }
}
