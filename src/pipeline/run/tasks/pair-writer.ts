import type { DocumentPair } from '../../../records/pairs.js';
import { noted, signalRecord, type Place } from '../headers.js';
import type { LogItem } from '../task-line.js';
import { tokensHeader } from '../tokens-header.js';
import type { Work } from '../work.js';

export interface WriterState {
  sequence: number;
  /** The offset of `documents` up to which `dedup` has been told that nothing more will come. */
  reported: number;
  /** How much of the flush under way has gone out. */
  flushed: number;
}

/** Records go to a partition in runs, so that on a quiet stream a commit touches one partition, and wakes one task. */
const RUN = 12;

/** Numbers a shard's document pairs and signals, and deals them round the partitions of `document-pairs`. */
export class PairWriter {
  /** The pairs that the flush under way has given. */
  private released: number | undefined;

  constructor(
    private readonly work: Work<WriterState>,
    private readonly place: Pick<Place, 'lane' | 'shard' | 'learn'> & { partitions: number },
    private readonly shards: number,
  ) {}

  async write({ value, signal, origin }: LogItem<DocumentPair>): Promise<void> {
    const { work } = this;
    const at = origin.record.offset;
    // At each offset the last shard's records come last in the merged order, so it speaks for all.
    const isOwn = signal?.signal === 'reprint' || signal?.signal === 'revision';
    if (signal && signal.signal !== 'again' && (isOwn || this.place.shard === this.shards - 1))
      this.signal(signal as Partial<Place>, at);
    if (!value || (this.released !== undefined && this.released++ < (work.own.flushed ?? 0))) return;
    const [place, partition] = this.nextPlace(at);
    // Its documents may be on disk, and are read here once.
    const pair = { ...value };
    const headers = { ...noted({ ...place, ...origin.place }).headers, ...tokensHeader([pair.source, pair.target]) };
    await work.emit('document-pairs', pair, { partition, headers });
    if (this.released === undefined) return;
    work.own.flushed = this.released;
    await work.commitOutputsIfFull();
  }

  /** What `flush` writes is committed as it goes. After a crash it runs again, and what went out is passed over. */
  async inParts(flush: () => Promise<void>): Promise<void> {
    this.released = 0;
    await flush();
    this.released = this.work.own.flushed = undefined;
  }

  /** Tells `dedup`, which merges the shards, that nothing more will come of the offsets below this. */
  reportProgress(offset: number): void {
    const { own } = this.work;
    if (this.shards > 1 && offset > (own.reported ?? 0)) this.signal({ signal: 'progress' }, (own.reported = offset));
  }

  private signal(fields: Partial<Place>, at: number): void {
    const [place, partition] = this.nextPlace(at);
    this.work.send(signalRecord('document-pairs', { ...place, ...fields }, partition));
  }

  private nextPlace(at: number): [Place, partition: number] {
    const { own } = this.work;
    const sequence = own.sequence ?? 0;
    own.sequence = sequence + 1;
    return [{ ...this.place, sequence, at }, Math.floor(sequence / RUN) % this.place.partitions];
  }
}
