import type { LanguagePair, MinedPair } from '../records/pairs.js';

/** Raised when a format's columns or their meaning change. Stored wherever the format has room for it. */
export const PAIR_FORMAT_VERSION = 1;

export type Chunk = string | Uint8Array;

/** Turns pairs into the bytes of one file. `begin` then `end`, with no pairs between, make a valid empty file. */
export interface FileEncoder {
  /** Tells this file from the format's others, as `.es` does in `corpus.es`. */
  suffix?: string;
  begin?(): Chunk;
  encode(pairs: readonly MinedPair[]): Chunk;
  end?(): Chunk;
}

/** A format's module: one encoder for each file that it writes. */
export interface FormatModule {
  encoders(languages: LanguagePair): FileEncoder[];
}
