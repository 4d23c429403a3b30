import type { Side } from '../side.js';

/** Far above any language's mean, so that a huge text is refused by its length, unread. */
const MAX_CHARACTERS_A_WORD = 24;

export function isTooLong(side: Side, maxWords: number): boolean {
  if (side.text.length <= maxWords) return false;
  return side.text.length > maxWords * MAX_CHARACTERS_A_WORD || side.wordCount > maxWords;
}
