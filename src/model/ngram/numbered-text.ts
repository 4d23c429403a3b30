import { normalize } from '../../text/normalize.js';
import { scanTokens } from '../../text/tokenize.js';
import { NONE } from './number-grams.js';

/** Sentences as ids into `forms`, each followed by `NONE`. */
export interface NumberedText {
  forms: readonly string[];
  words: Int32Array;
}

/** Estimating takes about 60 bytes a token. */
export const MOST_TOKENS = 20_000_000;
const LONGEST_LINE = 100_000;

/** Gathers text of one language for its language model. */
export class NumberedTextBuilder {
  private readonly ids = new Map<string, number>();
  private words = new Int32Array(1024);
  private length = 0;

  get isFull(): boolean {
    return this.length >= MOST_TOKENS;
  }

  /** Keeps the sentence, unless it is far too long to be one or the text is full. */
  add(sentence: string): boolean {
    if (this.isFull || sentence.length > LONGEST_LINE) return false;
    const first = this.length;
    if (first + sentence.length >= this.words.length) {
      const grown = new Int32Array(2 * (first + sentence.length));
      grown.set(this.words);
      this.words = grown;
    }
    scanTokens(sentence, 0, sentence.length, (start, end) => {
      const form = normalize(sentence.slice(start, end));
      let id = this.ids.get(form);
      if (id === undefined) this.ids.set(form, (id = this.ids.size));
      this.words[this.length++] = id;
    });
    if (this.length > first) this.words[this.length++] = NONE;
    return true;
  }

  finish(): NumberedText {
    return { forms: [...this.ids.keys()], words: this.words.slice(0, this.length) };
  }
}
