import { ByteWriter, ParquetWriter, schemaFromColumnData } from 'hyparquet-writer';
import type { LanguagePair, MinedPair } from '../records/pairs.js';
import { type Column, columnsOf } from './columns.js';
import { type FileEncoder, type Layout, PAIR_FORMAT_VERSION } from './encoder.js';

/** Large enough to compress well, small enough that the pairs waiting for their row group take a few megabytes. */
const ROW_GROUP_PAIRS = 10_000;

function columnDataOf(columns: Column[], pairs: readonly MinedPair[]) {
  return columns.map(({ name, type, read }) => ({ name, type, data: pairs.map((pair) => read(pair) ?? null) }));
}

class ParquetEncoder implements FileEncoder {
  private readonly bytes = new ByteWriter();
  private readonly file: ParquetWriter;
  private waiting: MinedPair[] = [];

  constructor(private readonly columns: Column[]) {
    this.file = new ParquetWriter({
      writer: this.bytes,
      schema: schemaFromColumnData({ columnData: columnDataOf(columns, []) }),
      kvMetadata: [{ key: 'paramine.version', value: String(PAIR_FORMAT_VERSION) }],
    });
  }

  encode(pairs: readonly MinedPair[]): Uint8Array {
    for (const pair of pairs) {
      if (this.waiting.push(pair) === ROW_GROUP_PAIRS) this.writeRowGroup();
    }
    return this.takeBytes();
  }

  end(): Uint8Array {
    if (this.waiting.length > 0) this.writeRowGroup();
    this.file.finish();
    return this.takeBytes();
  }

  private writeRowGroup(): void {
    this.file.write({ columnData: columnDataOf(this.columns, this.waiting), rowGroupSize: ROW_GROUP_PAIRS });
    this.waiting = [];
  }

  /** The writer counts file offsets apart from its buffer's index, so the buffer can be emptied as we go. */
  private takeBytes(): Uint8Array {
    const taken = this.bytes.getBytes().slice();
    this.bytes.index = 0;
    return taken;
  }
}

export function encoders(_: LanguagePair, { columnSet }: Layout = {}): FileEncoder[] {
  return [new ParquetEncoder(columnsOf(columnSet))];
}
