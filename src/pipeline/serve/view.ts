import { pause } from '../../log/pause.js';
import type { FollowOptions, Followed } from '../../log/stream.js';
import type { Document } from '../../records/document.js';
import type { MinedPair } from '../../records/pairs.js';
import type { DeadLetter } from '../run/dead-letters.js';
import type { Pipeline } from '../run/pipeline.js';
import { DocumentFinder } from './document-finder.js';
import { readStatus, type Status } from './status.js';

const statusWaitMs = 2000;

/** What a page may know of a running pipeline. It reads the log like any other reader, so it never slows a stage. */
export class PipelineView {
  private readonly finder: DocumentFinder;
  private reading: Promise<Status> | undefined;

  constructor(readonly pipeline: Pipeline) {
    this.finder = new DocumentFinder(pipeline.stream);
  }

  /** Undefined while the log does not answer. Callers share one read, so they cannot pile up meanwhile. */
  async status(): Promise<Status | undefined> {
    const answered = new AbortController();
    this.reading ??= readStatus(this.pipeline.stream.log).finally(() => (this.reading = undefined));
    try {
      return (await Promise.race([this.reading, pause(statusWaitMs, answered.signal)])) ?? undefined;
    } finally {
      answered.abort();
    }
  }

  /** Follows `parallel`, from at most `latest` offsets before its end. */
  pairs(latest: number, options?: FollowOptions): AsyncGenerator<Followed<MinedPair>> {
    return this.recent('parallel', latest, options);
  }

  deadLetters(latest: number, options?: FollowOptions): AsyncGenerator<Followed<DeadLetter>> {
    return this.recent('dead-letters', latest, options);
  }

  document(lang: string, id: string): Promise<Document | undefined> {
    return this.finder.find(lang, id);
  }

  private async *recent<T>(topic: string, latest: number, options?: FollowOptions): AsyncGenerator<Followed<T>> {
    const { stream } = this.pipeline;
    const from = (await stream.log.ranges(topic)).map(({ start, end }) => Math.max(start, end - latest));
    yield* stream.follow<T>(topic, { from, ...options });
  }
}
