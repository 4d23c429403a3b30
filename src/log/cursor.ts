import type { Log, LogRecord, Loss, NewRecord, PartitionReader, Position } from './log.js';

const longPollMs = 5000;

/** A cursor reads ahead only while it holds less than this, so a slow task slows its reader. */
const readAheadBytes = 256 << 10;

/** What a task waits on: any of its cursors rings it. */
export class Bell {
  private rung = false;
  private wake: (() => void) | undefined;

  readonly ring = (): void => {
    this.rung = true;
    this.wake?.();
  };

  /** Returns at once if it has rung since the last wait. */
  async wait(signal?: AbortSignal, timeoutMs = Infinity): Promise<void> {
    if (!this.rung && !signal?.aborted) {
      const timer = timeoutMs < 2 ** 31 ? setTimeout(this.ring, Math.max(0, timeoutMs)) : undefined;
      signal?.addEventListener('abort', this.ring);
      await new Promise<void>((resolve) => (this.wake = resolve));
      signal?.removeEventListener('abort', this.ring);
      clearTimeout(timer);
    }
    this.rung = false;
  }
}

/** A partition as a queue that fills in the background, so that a task can choose among the heads of several. */
export class Cursor {
  private readonly reader: PartitionReader;
  /** The next record is last. */
  private queue: LogRecord[] = [];
  private queuedBytes = 0;
  private fetchedTo: number;
  private topicId: string | undefined;
  private readonly losses: Loss[] = [];
  private fetching = false;
  private atEnd = false;
  private failure: { error: unknown } | undefined;

  constructor(
    log: Log,
    private readonly from: Position,
    private readonly bell: Bell,
    private readonly wanted: (record: LogRecord) => boolean = () => true,
  ) {
    this.reader = log.reader(from.topic, from.partition);
    this.fetchedTo = from.offset;
    this.topicId = from.topicId;
    void this.fill();
  }

  get head(): LogRecord | undefined {
    if (this.failure) throw this.failure.error;
    return this.queue.at(-1);
  }

  /** It has no head yet, though the partition may hold one. */
  get loading(): boolean {
    return this.head === undefined && !this.atEnd;
  }

  /** Past every record taken, and past any markers that follow them. */
  get position(): Position {
    return { ...this.from, offset: this.queue.at(-1)?.offset ?? this.fetchedTo, topicId: this.topicId };
  }

  take(): LogRecord {
    const record = this.queue.pop()!;
    this.queuedBytes -= sizeOf(record);
    void this.fill();
    return record;
  }

  /** The losses that `position` has passed since the last call. */
  takeLosses(): Loss[] {
    const { offset } = this.position;
    return this.losses.splice(0, this.losses.filter(({ to }) => to <= offset).length);
  }

  close(): void {
    this.reader.close();
  }

  private async fill(): Promise<void> {
    if (this.fetching || this.queuedBytes >= readAheadBytes) return;
    this.fetching = true;
    this.atEnd = false;
    try {
      while (this.queuedBytes < readAheadBytes) {
        const fetched = await this.reader.read(this.fetchedTo, this.atEnd ? longPollMs : 0, this.topicId);
        const { records, next, end, start } = fetched;
        const { topic, partition } = this.from;
        if (start !== undefined) this.losses.push({ topic, partition, from: this.fetchedTo, to: start });
        this.topicId ??= fetched.topicId;
        const news: boolean = next > this.fetchedTo || !this.atEnd;
        const kept = records.filter(this.wanted);
        for (const record of kept) this.queuedBytes += sizeOf(record);
        this.queue = kept.reverse().concat(this.queue);
        this.fetchedTo = next;
        this.atEnd = next >= end;
        if (news) this.bell.ring();
      }
      this.fetching = false;
    } catch (error) {
      this.failure = { error };
      this.bell.ring();
    }
  }
}

/** With an allowance for the object itself, so that empty records count too. */
export function sizeOf({ value, headers }: Pick<NewRecord, 'value' | 'headers'>): number {
  let size = (value?.length ?? 0) + 200;
  for (const name in headers) size += headers[name].length;
  return size;
}
