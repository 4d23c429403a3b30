import { withoutTexts } from '../../clean/corpus.js';
import { followRecords } from '../../log/follow.js';
import type { Stream } from '../../log/stream.js';
import { InputError } from '../../records/errors.js';
import type { MinedPair } from '../../records/pairs.js';
import { replacedId, REPLACES } from '../../records/replacement.js';
import type { Offsets } from '../../sinks/export/manifest.js';

const topic = 'parallel';

/** Looks ahead of an export for the pairs that replace earlier ones, so that a cut need not hold both to know. */
export class Replacers {
  private ahead: { partition: number; offset: number; pair: MinedPair }[] = [];
  private readTo: number[] = [];

  constructor(private readonly stream: Stream) {}

  /** Those from `offsets` to the end of the log. */
  async from(offsets: Offsets): Promise<MinedPair[]> {
    const { stream } = this;
    this.ahead = this.ahead.filter(({ partition, offset }) => offset >= (offsets[partition] ?? 0));
    const from = (await stream.log.ranges(topic)).map((_, p) => Math.max(offsets[p] ?? 0, this.readTo[p] ?? 0));
    for await (const batch of followRecords(stream.log, topic, { from, untilIdle: true })) {
      // Text stands in a record as it is, so few need decoding.
      for (const record of batch.records.filter(({ value }) => value?.includes(REPLACES))) {
        // The export reports a bad record when it comes to it.
        const found = await stream.decode<MinedPair>(record).catch((error: unknown) => {
          if (!(error instanceof InputError)) throw error;
        });
        if (!found || replacedId(found) === undefined) continue;
        this.ahead.push({ partition: record.partition, offset: record.offset, pair: withoutTexts(found) });
      }
      this.readTo = batch.offsets;
    }
    return this.ahead.map(({ pair }) => pair);
  }
}
