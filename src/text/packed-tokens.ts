import type { Span } from '../records/document.js';
import { hashText, hashTwice } from './hash.js';
import { normalize } from './normalize.js';
import { scanTokens } from './tokenize.js';

/**
 * A text's sentences and tokens as integers, about two bytes a token. It depends on no model, so it is made once and
 * goes with the text to every thread, stage and language pair.
 *
 *     [version, characters, sentences, tokens] [start, end, print, tokens] × sentences, as 32-bit integers
 *     for each token: 4 × word + gap, the rest of a gap of 3 or more, and a new word's length, as base-128 integers
 *
 * A `word` numbers the distinct spellings as they first appear, and a `gap` is the characters since the token before.
 * A `print` is a hash of the sentence that ignores spacing and the style of quotes and dashes.
 */
export type PackedTokens = Uint8Array;

export interface PackedSentence extends Span {
  print: number;
  tokens: number;
}

/** A change to the layout, to splitting or to tokenising needs a new one; a text of another is then tokenised again. */
const VERSION = 1;
const HEAD = 4;
const PER_SENTENCE = 4;
const LONG_GAP = 3;
const MOST_BYTES_A_TOKEN = 15;
const STRIDE = 4;

/** Numbers the distinct spellings of one text at a time. Its table is small enough to stay in the processor's cache. */
class Packer {
  /** For each word: two hashes, its number plus one, and its part of a print. */
  private slots = new Int32Array(0);
  private readonly hashes = new Int32Array(2);
  private mask = 0;
  private bytes = new Uint8Array(0);
  private size = 0;
  private text = '';
  private words = 0;
  private tokens = 0;
  private end = 0;
  private print = 0;

  pack(text: string, spans: readonly Span[], scan: typeof scanTokens): PackedTokens {
    this.text = text;
    this.size = this.words = this.tokens = this.end = 0;
    this.resize(1 << (32 - Math.clz32(Math.min(1 << 14, (text.length >> 2) + 8))));
    const table = [VERSION, text.length, 0, 0];
    for (const { start, end } of spans) {
      const before = this.tokens;
      this.print = 0;
      scan(text, start, end, this.take);
      if (this.tokens > before) table.push(start, end, this.print, this.tokens - before);
    }
    [table[2], table[3]] = [(table.length - HEAD) / PER_SENTENCE, this.tokens];
    const packed = new Uint8Array(4 * table.length + this.size);
    new Int32Array(packed.buffer, 0, table.length).set(table);
    packed.set(this.bytes.subarray(0, this.size), 4 * table.length);
    this.text = '';
    return packed;
  }

  private resize(slots: number): void {
    if (this.slots.length < STRIDE * slots) this.slots = new Int32Array(STRIDE * slots);
    else this.slots.fill(0, 0, STRIDE * slots);
    this.mask = slots - 1;
  }

  private placeOf(first: number, second: number): number {
    const { slots, mask } = this;
    for (let slot = (second >>> 8) & mask; ; slot = (slot + 1) & mask) {
      const at = STRIDE * slot;
      if (slots[at + 2] === 0 || (slots[at] === first && slots[at + 1] === second)) return at;
    }
  }

  private grow(): void {
    const old = this.slots.slice(0, STRIDE * (this.mask + 1));
    this.resize(4 * (this.mask + 1));
    for (let at = 0; at < old.length; at += STRIDE)
      if (old[at + 2] !== 0) this.slots.set(old.subarray(at, at + STRIDE), this.placeOf(old[at], old[at + 1]));
  }

  private write(value: number): void {
    for (; value > 127; value >>>= 7) this.bytes[this.size++] = value | 128;
    this.bytes[this.size++] = value;
  }

  private readonly take = (start: number, end: number): void => {
    const { text } = this;
    if (2 * this.words > this.mask) this.grow();
    if (this.size + MOST_BYTES_A_TOKEN > this.bytes.length) {
      const old = this.bytes;
      (this.bytes = new Uint8Array(2 * old.length + 4096)).set(old);
    }
    hashTwice(text, start, end, this.hashes, 0);
    const first = this.hashes[0];
    const second = this.hashes[1];
    const { slots } = this;
    const at = this.placeOf(first, second);
    const isNew = slots[at + 2] === 0;
    if (isNew) {
      slots[at] = first;
      slots[at + 1] = second;
      slots[at + 2] = ++this.words;
      slots[at + 3] = end - start === 1 ? printOfCharacter(text.charCodeAt(start)) : first;
    }
    const gap = start - this.end;
    this.write(4 * (slots[at + 2] - 1) + Math.min(gap, LONG_GAP));
    if (gap >= LONG_GAP) this.write(gap - LONG_GAP);
    if (isNew) this.write(end - start);
    this.print = Math.imul(((this.print << 13) | (this.print >>> 19)) ^ slots[at + 3], 0x85ebca6b);
    this.end = end;
    this.tokens++;
  };
}

const characterPrints = new Int32Array(0x10000);

function printOfCharacter(code: number): number {
  return (characterPrints[code] ||= hashText(normalize(String.fromCharCode(code))));
}

const packer = new Packer();

/** The spans must be in order. One with no token is left out. */
export function packTokens(text: string, spans: readonly Span[], scan = scanTokens): PackedTokens {
  return packer.pack(text, spans, scan);
}

function tableOf({ buffer, byteOffset, length }: PackedTokens): Int32Array {
  return new Int32Array(buffer, byteOffset, length >> 2);
}

/** Whether bytes that came from elsewhere are this release's tokens for a text of this length. */
export function fitsText(packed: PackedTokens, characters: number): boolean {
  const table = tableOf(packed);
  return table[0] === VERSION && table[1] === characters && HEAD + PER_SENTENCE * table[2] <= table.length;
}

export function sentencesIn(packed: PackedTokens): PackedSentence[] {
  const table = tableOf(packed);
  const sentences: PackedSentence[] = [];
  for (let at = HEAD; sentences.length < table[2]; at += PER_SENTENCE)
    sentences.push({ start: table[at], end: table[at + 1], print: table[at + 2], tokens: table[at + 3] });
  return sentences;
}

export interface UnpackedTokens {
  /** For each token, the number of its spelling and its place in the text. */
  words: Int32Array;
  starts: Int32Array;
  ends: Int32Array;
  /** The first token of each spelling. */
  firsts: number[];
}

export function unpackTokens(packed: PackedTokens): UnpackedTokens {
  const [, , sentences, size] = tableOf(packed);
  const all = new Int32Array(3 * size);
  const words = all.subarray(0, size);
  const starts = all.subarray(size, 2 * size);
  const ends = all.subarray(2 * size, 3 * size);
  const firsts: number[] = [];
  let at = 4 * (HEAD + PER_SENTENCE * sentences);
  const read = (): number => {
    let value = packed[at++];
    if (value < 128) return value;
    value &= 127;
    for (let shift = 7, byte = 128; byte > 127; shift += 7) value |= ((byte = packed[at++]) & 127) << shift;
    return value;
  };
  for (let token = 0, end = 0; token < size; token++) {
    const value = read();
    const word = (words[token] = value >> 2);
    const gap = value & 3;
    starts[token] = end += gap < LONG_GAP ? gap : gap + read();
    if (word === firsts.length) firsts.push(token);
    const first = firsts[word];
    ends[token] = end += first === token ? read() : ends[first] - starts[first];
  }
  return { words, starts, ends, firsts };
}
