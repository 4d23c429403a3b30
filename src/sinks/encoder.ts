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

/** How pairs are laid out, beside their format. */
export interface Layout {
  /** Each pair is followed by itself with its sides exchanged. */
  bothDirections?: boolean;
  /** For `chat`: the user's message, with `{source_language}`, `{target_language}`, `{text}` and `{context}`. */
  prompt?: string;
  /** For `chat`: how many of the pairs just before go into the message. */
  context?: number;
  /** For a table: 1 leaves out the columns after `alignment`, as an export folder that was begun without them must. */
  columnSet?: number;
}

/** A format's module: one encoder for each file that it writes. */
export interface FormatModule {
  encoders(languages: LanguagePair, layout?: Layout): FileEncoder[];
}
