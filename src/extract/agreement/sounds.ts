import type { Spelling } from '../../text/spelling.js';
import type { Words } from '../fragments/words.js';

/** Of two words' letters or consonants, more than this share in common leaves it open that they are one name. */
const LEAST_SHARE = 0.5;
/** Above this share, their first consonants need not agree. */
const CLEAR_SHARE = 0.6;
/** How many consonants of an ending or a postposition are compared with the name. */
const ENDING = 1;

export function spellingAt({ text }: Words, at: number): Spelling {
  return text.table.spelling(text.rows[text.tokens[at]]);
}

/** Many scripts have one letter for "l" and "r", and write a nasal as it suits the next sound. */
const blurred = (sounds: string): string =>
  sounds
    .replaceAll('r', 'l')
    .replaceAll('m', 'n')
    .replace(/(.)\1+/g, '$1');

/** The share of two strings that is their longest common subsequence. */
function commonShare(a: string, b: string): number {
  const row = new Array<number>(b.length + 1).fill(0);
  for (const sign of a) {
    for (let j = 0, diagonal = 0; j < b.length; j++)
      [diagonal, row[j + 1]] = [row[j + 1], sign === b[j] ? diagonal + 1 : Math.max(row[j], row[j + 1])];
  }
  return a === b ? 1 : (2 * row[b.length]) / (a.length + b.length);
}

/** Words as one, since scripts part a name in different places. */
export function joined(spellings: Spelling[]): Spelling {
  const [letters, sounds] = (['letters', 'sounds'] as const).map((part) => spellings.map((one) => one[part]).join(''));
  return { ...spellings[0], letters, sounds };
}

/**
 * Whether a word could be a name in another spelling, with any ending. This is far more lenient than linking, since it
 * must rule a match out rather than prove one.
 */
export function maySoundAlike(name: Spelling, word: Spelling): boolean {
  const ours = blurred(name.sounds);
  const theirs = blurred(word.sounds).slice(0, ours.length + ENDING);
  const share = name.script === word.script ? commonShare(name.letters, word.letters) : commonShare(ours, theirs);
  return share > (ours[0] === theirs[0] ? LEAST_SHARE : CLEAR_SHARE);
}

/** From 0 to 1: how much of two whole spellings is the same. */
export function sameness(a: Spelling, b: Spelling): number {
  return a.script === b.script ? commonShare(a.letters, b.letters) : commonShare(blurred(a.sounds), blurred(b.sounds));
}
