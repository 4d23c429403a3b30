import { setImmediate as nextTurn } from 'node:timers/promises';
import { concatMap, Subject, type Subscription } from 'rxjs';
import type { Batch, Item, Stage } from './batch.js';

/** A batch spreads the cost of a message to a thread. It goes as soon as the source pauses, so it adds no delay. */
const BATCH_ITEMS = 16;
const BATCH_CHARACTERS = 1 << 18;

/**
 * A source and a sink for a stage. An Observable cannot be slowed, so the source is: it may have only `room` batches
 * whose receipts have not reached the sink.
 */
export class Line<In, Out> {
  private readonly source = new Subject<Batch<In>>();
  private readonly subscription: Subscription;
  private pending: Item<In>[] = [];
  private characters = 0;
  private soon: NodeJS.Immediate | undefined;
  private sent = 0;
  private received = 0;
  private failure: { error: unknown } | undefined;
  private wake: (() => void) | undefined;

  constructor(
    stage: Stage<In, Out>,
    write: (items: Item<Out>[]) => Promise<void>,
    private readonly room: number,
    private readonly batchItems = BATCH_ITEMS,
  ) {
    const sink = async ({ items, receipt }: Batch<Out>): Promise<void> => {
      if (receipt !== undefined && receipt !== this.received + 1) throw lostBatch();
      await write(items);
      this.received = receipt ?? this.received;
      this.wake?.();
    };
    const fail = (error: unknown): void => ((this.failure = { error }), this.wake?.());
    this.subscription = this.source
      .pipe(stage, concatMap(sink))
      .subscribe({ error: fail, complete: () => fail(lostBatch()) });
  }

  /** Waits while the line is full. Throws if a stage or the sink has failed. */
  async add(item: Item<In>, characters = 0): Promise<void> {
    this.characters += characters;
    if (this.pending.push(item) < this.batchItems && this.characters < BATCH_CHARACTERS)
      this.soon ??= setImmediate(() => this.send());
    else {
      this.send();
      // Lets the workers' answers, finished writes and signals in.
      await nextTurn();
    }
    await this.until(() => this.sent - this.received < this.room);
  }

  /** Returns when all that was added has been written. */
  async drain(isCaughtUp?: boolean): Promise<void> {
    if (this.pending.length > 0 || isCaughtUp) this.send(isCaughtUp);
    await this.until(() => this.received === this.sent);
  }

  close(): void {
    clearImmediate(this.soon);
    this.subscription.unsubscribe();
  }

  private send(isCaughtUp?: boolean): void {
    const items = this.pending;
    clearImmediate(this.soon);
    [this.pending, this.characters, this.soon] = [[], 0, undefined];
    this.source.next({ items, receipt: ++this.sent, isCaughtUp });
  }

  private async until(holds: () => boolean): Promise<void> {
    while (!this.failure && !holds()) await new Promise<void>((resolve) => (this.wake = resolve));
    if (this.failure) throw this.failure.error;
  }
}

function lostBatch(): Error {
  return new Error('An operator dropped, repeated or reordered a batch. It must pass each on once, even if empty.');
}
