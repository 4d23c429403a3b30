import { isWestern, WESTERN_LETTERS } from '../text/western.js';

/** Each begins only where the last character could not belong to it, which keeps the search linear. */
export const URL = /(?:https?:\/\/|\bwww\.|pic\.twitter\.com\/)[^\s\u3000-\u9fff\uff00-\uffef]+/giu;
export const EMAIL = /(?<![\w.%+\-\u00c0-\u024f])[\w.%+\-\u00c0-\u024f]+@(?:[a-z\d\-\u00c0-\u024f]+\.)+[a-z]{2,}/giu;
export const HANDLE = /(?<![\w@\u00c0-\u024f])@\w+(?:[.-]\w+)*(?:@[\w-]+(?:\.[\w-]+)+)?/gu;

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const UNIT = new RegExp(String.raw`[${UNSPACED}]\p{M}*|[[\p{L}\p{N}\p{M}\u200c\u200d]--[${UNSPACED}]]+`, 'gv');
const SPACED_UNIT = /[\p{L}\p{N}\p{M}\u200c\u200d]+/gu;
const WESTERN_UNIT = new RegExp(`[${WESTERN_LETTERS}0-9]+`, 'g');
const ANY_UNSPACED = new RegExp(`[${UNSPACED}]`, 'gu');

/** Words, or single characters in a script without spaces: cheaper than segmenting, and the same in any context. */
export function unitsOf(text: string): string[] {
  return text.match(isWestern(text) ? WESTERN_UNIT : text.search(ANY_UNSPACED) < 0 ? SPACED_UNIT : UNIT) ?? [];
}

/** About how many words a unit is worth: a Chinese character is over half of one, a Thai or kana letter a third. */
export function wordsIn(unit: string): number {
  if (unit.charCodeAt(0) < 0xe00 || unit.search(ANY_UNSPACED) < 0) return 1;
  return /\p{sc=Han}/u.test(unit) ? 0.6 : 0.3;
}

/** One side of a pair as the rules see it. Each view is worked out once, and only if a rule asks. */
export class Side {
  #prose?: string;
  #units?: string[];
  #folded?: string[];
  #wordCount?: number;

  constructor(
    readonly text: string,
    readonly lang: string,
  ) {}

  /** The text without URLs, e-mail addresses and handles, which are in no language. */
  get prose(): string {
    if (this.#prose !== undefined) return this.#prose;
    const text = /:\/\/|\.[^ ]/.test(this.text) ? this.text.replace(URL, ' ') : this.text;
    return (this.#prose = text.includes('@') ? text.replace(EMAIL, ' ').replace(HANDLE, ' ') : text);
  }

  get units(): string[] {
    return (this.#units ??= unitsOf(this.prose));
  }

  /** `units` in lower case. */
  get folded(): string[] {
    return (this.#folded ??= this.units.map((unit) => unit.toLowerCase()));
  }

  get wordCount(): number {
    return (this.#wordCount ??= this.units.reduce((sum, unit) => sum + wordsIn(unit), 0));
  }
}
