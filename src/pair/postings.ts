import { withRoom } from '../model/arrays/numeric.js';
import { keyIn, type Vector } from './vectors.js';

/** Keys share this many buckets. A clash only makes a key look a little commoner, and no vocabulary can grow. */
const BUCKETS = 1 << 18;
const STRIDE = 3;

const sixteenths = (count: number): number => Math.round(16 * Math.log(1 + count));
const SMALL_LOG_COUNTS = Uint8Array.from({ length: 2048 }, (_, count) => sixteenths(count));
const logCountOf = (count: number): number =>
  count < SMALL_LOG_COUNTS.length ? SMALL_LOG_COUNTS[count] : sixteenths(count);

/** One language's inverted index: each bucket is a chain of postings through one array, newest first. */
export class Postings<Holder extends { own: Vector; timeMs: number }> {
  documents = 0;
  /** The keys of all its documents, added up. */
  length = 0;
  /** By slot; a document that has left leaves a hole until the next compaction. */
  holders: (Holder | undefined)[] = [];
  /** For each bucket, the documents that hold it and its newest posting. Pages are not touched until they are used. */
  readonly buckets = new Int32Array(2 * BUCKETS);
  /** log(1 + documents) for each bucket, in sixteenths: small enough to stay in the processor's cache. */
  readonly logCounts = new Uint8Array(BUCKETS);
  /** For each posting, the holder's slot, its vector item, and the posting before, or 0. */
  chains = new Int32Array(1024);
  /** For each slot, its document's time and number of keys, or 0 keys for a hole: all that a query needs of it. */
  facts = new Float64Array(64);
  private used = STRIDE;
  private readonly slots = new Map<Holder, number>();

  static bucketOf(item: number): number {
    return keyIn(item) & (BUCKETS - 1);
  }

  add(holder: Holder): void {
    const { own } = holder;
    this.chains = withRoom(this.chains, this.used + STRIDE * own.length);
    const { buckets, chains } = this;
    const slot = this.holders.push(holder) - 1;
    this.slots.set(holder, slot);
    this.facts = withRoom(this.facts, 2 * slot + 2);
    this.facts[2 * slot] = holder.timeMs;
    this.facts[2 * slot + 1] = own.length;
    // First in a loop of its own, so that the cache misses overlap.
    for (let place = 0; place < own.length; place++)
      chains[this.used + STRIDE * place + 2] = buckets[2 * Postings.bucketOf(own[place]) + 1];
    for (let place = 0; place < own.length; place++, this.used += STRIDE) {
      const bucket = Postings.bucketOf(own[place]);
      chains[this.used] = slot;
      chains[this.used + 1] = own[place];
      chains[this.used + 2] = buckets[2 * bucket + 1];
      buckets[2 * bucket + 1] = this.used;
      this.recount(bucket, 1);
    }
    this.documents++;
    this.length += own.length;
  }

  delete(holder: Holder): void {
    const slot = this.slots.get(holder);
    if (slot === undefined) return;
    this.slots.delete(holder);
    this.holders[slot] = undefined;
    this.facts[2 * slot + 1] = 0;
    for (const item of holder.own) this.recount(Postings.bucketOf(item), -1);
    this.documents--;
    this.length -= holder.own.length;
    if (this.holders.length > 1.5 * this.documents + 256) this.compact();
  }

  private recount(bucket: number, change: number): void {
    this.logCounts[bucket] = logCountOf((this.buckets[2 * bucket] += change));
  }

  private compact(): void {
    const live = [...this.slots.keys()];
    this.buckets.fill(0);
    [this.holders, this.used, this.documents, this.length] = [[], STRIDE, 0, 0];
    for (const holder of live) this.add(holder);
  }
}
