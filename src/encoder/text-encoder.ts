import type { EncodedText } from '../extract/classifier/encoder-evidence.js';
import { Bert } from './bert/bert.js';
import { WordPieces } from './bert/word-pieces.js';
import { RecentTexts } from './recent-texts.js';

/** Comparing two texts costs the product of their lengths, and no sentence is nearly this long. */
const MOST_PIECES = 2048;
const MOST_CHARACTERS = 16 * MOST_PIECES;
/** Under a half, since one unknown piece can stand for a whole word, where a known word may take several. */
const MOST_UNKNOWN_SHARE = 1 / 3;
/** A sentence comes again in its rival candidates, and in reprints of its article. */
const CACHE_BYTES = 128 << 20;
const WORDLIKE = /[\p{L}\p{M}\p{N}]/u;

function unit(vector: Float32Array): Float32Array {
  const length = Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0)) || 1;
  return vector.map((value) => value / length);
}

/** From a text to the vectors of its word pieces. */
export class TextEncoder {
  private readonly recent = new RecentTexts<EncodedText>(
    CACHE_BYTES,
    ({ vectors }) => vectors.length * vectors[0].byteLength,
  );

  private constructor(
    private readonly bert: Bert,
    private readonly wordPieces: WordPieces,
  ) {}

  static async open(folder: string, threads: number): Promise<TextEncoder> {
    return new TextEncoder(await Bert.open(folder, threads), new WordPieces(folder));
  }

  /** Nothing for a text that has no words, largely unknown ones, or thousands. */
  async encode(text: string): Promise<EncodedText | undefined> {
    const cached = this.recent.get(text);
    if (cached || text.length > MOST_CHARACTERS) return cached;
    const pieces = this.wordPieces.of(text);
    const isWord = pieces.map(({ text, isUnknown }) => !isUnknown && WORDLIKE.test(text));
    const words = pieces.filter((_, at) => isWord[at]);
    const unknown = pieces.filter(({ isUnknown }) => isUnknown).length;
    if (words.length === 0 || pieces.length > MOST_PIECES) return undefined;
    if (unknown > MOST_UNKNOWN_SHARE * (unknown + words.length)) return undefined;
    const vectors = await this.vectorsOf(pieces.map(({ id }) => id));
    const encoded = {
      vectors: vectors.filter((_, at) => isWord[at]).map(unit),
      lengths: words.map(({ text }) => text.length),
    };
    this.recent.set(text, encoded);
    return encoded;
  }

  /** A text that outruns the model's positions is encoded in equal parts. */
  private async vectorsOf(ids: number[]): Promise<Float32Array[]> {
    const { frame } = this.wordPieces;
    const parts = Math.ceil(ids.length / (this.bert.config.positions - frame.length));
    const size = Math.ceil(ids.length / parts);
    const vectors: Float32Array[] = [];
    for (let from = 0; from < ids.length; from += size)
      vectors.push(...(await this.bert.vectorsOf([frame[0], ...ids.slice(from, from + size), frame[1]])).slice(1, -1));
    return vectors;
  }
}
