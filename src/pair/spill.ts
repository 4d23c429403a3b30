import type { Document } from '../records/document.js';
import { keptTokensOf, withTokens } from '../text/document-tokens.js';
import type { Vectors } from './vectors.js';

/** It is removed once nothing refers to it. */
export interface SpillFile {
  readonly size: number;
  append(parts: Uint8Array[]): void;
  read(at: number, length: number, into?: Uint8Array): Uint8Array;
}

/** Values that are let go in the order that they came, and so can share files. */
export interface Series {
  file?: SpillFile;
}

interface Codec<T> {
  /** About how many bytes it takes in memory. */
  weigh(value: T): number;
  encode(value: T): Uint8Array[];
  decode(bytes: Uint8Array): T;
}

const FILE_BYTES = 32 << 20;
const OVERHEAD_BYTES = 500;

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export const DOCUMENTS: Codec<Document> = {
  weigh: ({ text, marks = [] }) => 3 * text.length + 100 * marks.length,
  encode(document) {
    const tokens = keptTokensOf(document) ?? new Uint8Array();
    return [bytesOf(Int32Array.of(tokens.length)), tokens, Buffer.from(JSON.stringify(document))];
  },
  decode(bytes) {
    const end = 4 + new Int32Array(bytes.buffer, 0, 1)[0];
    const document = JSON.parse(Buffer.from(bytes.buffer, end).toString()) as Document;
    return withTokens(document, end > 4 ? bytes.slice(4, end) : undefined);
  },
};

export const VECTORS: Codec<Vectors> = {
  weigh: ({ own, query }) => 5 * own.length + 4 * query.length,
  encode: ({ own, query, rarities }) => [Int32Array.of(own.length, query.length), own, query, rarities].map(bytesOf),
  decode({ buffer }) {
    const [owned, asked] = new Int32Array(buffer, 0, 2);
    const [own, query] = [new Int32Array(buffer, 8, owned), new Int32Array(buffer, 8 + 4 * owned, asked)];
    return { own, query, rarities: new Uint8Array(buffer, 8 + 4 * (owned + asked)) };
  },
};

/** A value that is in memory or in a file. From a file, each `get` gives a new copy. */
export class Stored<T> {
  private file?: SpillFile;
  private at = 0;
  private length = 0;

  constructor(
    private value: T | undefined,
    private readonly codec: Codec<T>,
  ) {}

  get(): T {
    return this.value ?? this.codec.decode(this.file!.read(this.at, this.length));
  }

  moveTo(file: SpillFile): void {
    const at = file.size;
    file.append(this.codec.encode(this.value!));
    [this.file, this.at, this.length, this.value] = [file, at, file.size - at, undefined];
  }
}

/** Keeps the latest values in memory, up to a budget, and moves the rest to files. No result depends on which is where.
 * Where no file can be had, all stay in memory. */
export class Spill {
  private latest: { stored: Stored<unknown>; series: Series; bytes: number }[] = [];
  private moved = 0;
  /** What each level of an index may take in memory. */
  readonly indexBytes: number;

  constructor(
    private roomBytes: number,
    readonly openFile: () => SpillFile | undefined,
  ) {
    this.indexBytes = roomBytes / 4;
  }

  keep<T>(value: T | Stored<T>, codec: Codec<T>, series: Series): Stored<T> {
    if (value instanceof Stored) return value;
    const [stored, bytes] = [new Stored(value, codec), OVERHEAD_BYTES + codec.weigh(value)];
    if (this.roomBytes === Infinity) return stored;
    this.latest.push({ stored, series, bytes });
    for (this.roomBytes -= bytes; this.roomBytes < 0; this.moved++) {
      const oldest = this.latest[this.moved];
      if ((oldest.series.file?.size ?? Infinity) >= FILE_BYTES) oldest.series.file = this.openFile();
      if (oldest.series.file) oldest.stored.moveTo(oldest.series.file);
      this.roomBytes += oldest.bytes;
    }
    if (2 * this.moved > this.latest.length) [this.latest, this.moved] = [this.latest.slice(this.moved), 0];
    return stored;
  }
}

/** Stays in memory, for as long as it is held. */
export const noSpill = new Spill(Infinity, () => undefined);
