import { setImmediate } from 'node:timers/promises';
import type { Document } from '../records/document.js';
import { messageOf, type Problem } from '../records/errors.js';
import type { DroppedPair, MinedPair } from '../records/pairs.js';
import type { SuspectedSite } from '../records/suspected-site.js';
import { countInto, type Tally, yieldOf } from '../records/tally.js';
import type { SourceHealth } from '../sources/live/source.js';
import { rejectedShown, type DropList, type FeedStatus, type Rejected, type ShownSource } from './api.js';
import type { Feed } from './feed.js';
import { PairStore } from './pair-store.js';
import { RecentDrops } from './recent-drops.js';
import { type LiveFacts, sourceWarnings, waitingFor } from './waiting.js';

type Follow<T> = (
  latest: number,
  options: { signal?: AbortSignal; after?: number; untilIdle?: boolean },
) => AsyncIterable<{ records: { value: T; offset: number; writtenAtMs: number }[] }>;

/** What the page needs of a pipeline. */
export interface LiveView {
  status(): Promise<
    | {
        tally: Tally;
        tasks: { name: string; stage: string; lag: number; model?: string; tally?: Tally }[];
        sources?: SourceHealth[];
        suspects?: SuspectedSite[];
      }
    | undefined
  >;
  pairs: Follow<MinedPair>;
  deadLetters: Follow<Problem & { stage: string; at: string; bytes?: Buffer }>;
  drops: Follow<DroppedPair>;
  document(lang: string, id: string): Promise<Document | undefined>;
}

const LATEST_PAIRS = 20_000;
const LATEST_DROPS = 20_000;
const SLEEP_AFTER_MS = 15_000;
/** The page shares its thread with the stages, so it gives way after this many pairs. */
const SLICE = 200;
const EXCERPT_BYTES = 300;

/** Follows the log only while a page is asking, so an unwatched pipeline pays nothing. */
export class LiveFeed implements Feed {
  readonly mode = 'live';
  readonly store: PairStore;
  readonly remedy = 'A document is no longer among the latest in the log.';
  /** As of the latest status. */
  suspectedHosts = new Set<string>();
  private readonly rejected: Rejected[] = [];
  private readonly lastOffsets = { pairs: -1, letters: -1, drops: -1 };
  private readonly recentDrops = new RecentDrops();
  private readingDrops: Promise<void> | undefined;
  private loading: string | undefined;
  private awake: { stop: AbortController; timer: NodeJS.Timeout } | undefined;
  private failure: string | undefined;

  constructor(
    private readonly view: LiveView,
    private readonly facts: LiveFacts,
    mostPairs = LATEST_PAIRS,
  ) {
    this.store = new PairStore(mostPairs, 'latest');
    if (facts.isReview) this.loading = 'pairs';
  }

  /** Reads the pairs that are in the log now, before any page asks. */
  async load(signal: AbortSignal): Promise<void> {
    await this.followPairs(signal, true);
    this.loading = undefined;
  }

  wake(): void {
    if (this.loading) return;
    if (this.awake) return void this.awake.timer.refresh();
    const stop = new AbortController();
    this.awake = { stop, timer: setTimeout(() => this.sleep(), SLEEP_AFTER_MS).unref() };
    Promise.all([this.followPairs(stop.signal), this.followLetters(stop.signal)]).catch((error: unknown) => {
      if (stop.signal.aborted) return;
      this.failure = `Cannot read the log: ${messageOf(error)}`;
      this.sleep();
    });
  }

  sleep(): void {
    clearTimeout(this.awake?.timer);
    this.awake?.stop.abort();
    this.awake = undefined;
  }

  async status(): Promise<FeedStatus> {
    const status = await this.readStatus();
    const { tally = {}, tasks = [], sources = [] } = status ?? {};
    const lag: Tally = {};
    const models = new Map(this.facts.models.map(({ languages, id }) => [languages, id]));
    for (const task of tasks) {
      if (task.stage !== 'sources') countInto(lag)(task.stage, task.lag);
      if (task.stage === 'pair' && task.model) models.set(task.name.split('.')[1], task.model);
    }
    const warning = status ? this.failure : 'The log does not answer. The pipeline keeps trying.';
    this.failure = undefined;
    return {
      ...{ mode: this.mode, name: this.facts.name, tally, lag, rejected: this.rejected.toReversed() },
      ...{ isReview: this.facts.isReview, loading: this.loading },
      models: [...models].map(([languages, id]) => ({ languages, id, ...yieldOf(languages, tasks) })),
      waiting: this.store.added > 0 ? undefined : waitingFor(tally, this.facts),
      warnings: [...(warning ? [warning] : []), ...sourceWarnings(sources)],
    };
  }

  /** The topic is read only when a page shows it, and requests share one read. */
  async drops(reason?: string): Promise<DropList> {
    await (this.readingDrops ??= this.readDrops().finally(() => (this.readingDrops = undefined)));
    return this.recentDrops.list((await this.readStatus())?.tally ?? {}, reason);
  }

  async suspects(): Promise<SuspectedSite[]> {
    return (await this.readStatus())?.suspects ?? [];
  }

  async sources(): Promise<ShownSource[]> {
    const status = await this.readStatus();
    if (!status) throw new Error('The log does not answer.');
    return status.sources ?? [];
  }

  document(lang: string, id: string): Promise<Document | undefined> {
    return this.view.document(lang, id);
  }

  private async readStatus(): ReturnType<LiveView['status']> {
    const status = await this.view.status();
    if (status) this.suspectedHosts = new Set(status.suspects?.map(({ host }) => host));
    return status;
  }

  private async readDrops(): Promise<void> {
    for await (const { records } of this.view.drops(LATEST_DROPS, { after: this.lastOffsets.drops, untilIdle: true })) {
      for (const { value, offset, writtenAtMs } of records) {
        this.lastOffsets.drops = offset;
        this.recentDrops.add(value, writtenAtMs);
      }
    }
  }

  private async followPairs(signal: AbortSignal, untilIdle = false): Promise<void> {
    const options = { signal, untilIdle, after: this.lastOffsets.pairs };
    for await (const { records } of this.view.pairs(this.store.capacity, options)) {
      for (const { value, offset, writtenAtMs } of records) {
        if (offset <= this.lastOffsets.pairs) continue;
        this.lastOffsets.pairs = offset;
        this.store.add(value, writtenAtMs);
        if (this.store.added % SLICE === 0) await setImmediate();
      }
    }
  }

  private async followLetters(signal: AbortSignal): Promise<void> {
    for await (const { records } of this.view.deadLetters(2 * rejectedShown, { signal })) {
      for (const { value, offset } of records) {
        if (offset <= this.lastOffsets.letters) continue;
        this.lastOffsets.letters = offset;
        const { stage, origin, reason, at, bytes } = value;
        const head = bytes?.toString('utf8', 0, EXCERPT_BYTES);
        const excerpt = head?.includes('\0') ? undefined : head;
        if (this.rejected.push({ stage, origin, reason, at, excerpt }) > rejectedShown) this.rejected.shift();
      }
    }
  }
}
