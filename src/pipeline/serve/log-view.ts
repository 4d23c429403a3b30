import { pause } from '../../log/pause.js';
import type { FollowOptions, Followed, Stream } from '../../log/stream.js';
import type { Document } from '../../records/document.js';
import type { DroppedPair, MinedPair } from '../../records/pairs.js';
import { withoutSecretsIn } from '../../text/addresses.js';
import type { DeadLetter } from '../run/dead-letters.js';
import { DocumentFinder } from './document-finder.js';
import { readStatus, type Status } from './status.js';

const statusWaitMs = 2000;

interface RecentOptions extends FollowOptions {
  /** The last offset that the caller has seen. */
  after?: number;
}

/** What a page may know of a log, which is no password or key in an address. It reads like any other reader, so it never slows a stage. */
export class LogView {
  private readonly finder: DocumentFinder;
  private reading: Promise<Status> | undefined;

  constructor(private readonly stream: Stream) {
    this.finder = new DocumentFinder(stream);
  }

  /** Undefined while the log does not answer. Callers share one read, so they cannot pile up meanwhile. */
  async status(): Promise<Status | undefined> {
    const answered = new AbortController();
    this.reading ??= readStatus(this.stream.log).finally(() => (this.reading = undefined));
    try {
      return (await Promise.race([this.reading, pause(statusWaitMs, answered.signal)])) ?? undefined;
    } finally {
      answered.abort();
    }
  }

  /** Follows `parallel`, from at most `latest` offsets before its end. */
  pairs(latest: number, options?: RecentOptions): AsyncGenerator<Followed<MinedPair>> {
    return this.recent('parallel', latest, options);
  }

  deadLetters(latest: number, options?: RecentOptions): AsyncGenerator<Followed<DeadLetter>> {
    return this.recent('dead-letters', latest, options);
  }

  async *drops(latest: number, options?: RecentOptions): AsyncGenerator<Followed<DroppedPair>> {
    if (await this.stream.has('dropped')) yield* this.recent<DroppedPair>('dropped', latest, options);
  }

  async document(lang: string, id: string): Promise<Document | undefined> {
    return withoutSecretsIn(await this.finder.find(lang, id), []);
  }

  private async *recent<T>(topic: string, latest: number, options?: RecentOptions): AsyncGenerator<Followed<T>> {
    const { stream } = this;
    const from = (await stream.log.ranges(topic)).map(({ start, end }) =>
      Math.max(start, end - latest, (options?.after ?? -1) + 1),
    );
    for await (const batch of stream.follow<T>(topic, { from, ...options })) {
      const records = batch.records.map((record) => ({ ...record, value: withoutSecretsIn(record.value, []) }));
      yield { ...batch, records };
    }
  }
}
