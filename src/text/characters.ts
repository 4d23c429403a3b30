import { type Pattern, pattern } from './pattern.js';

export const SPACE = 1;
export const LETTER = 2;
export const DIGIT = 3;
/** A letter of a script that puts no spaces between words. */
export const UNSPACED = 4;
/** A combining mark, joiner or other invisible character, which belongs to what it follows. */
export const ATTACHED = 5;
export const SYMBOL = 6;

const CLASSES: [Pattern, number][] = [
  [pattern`[\s\p{Cc}\u200b]`, SPACE],
  [pattern`[\p{M}\p{Cf}\p{Emoji_Modifier}]`, ATTACHED],
  [pattern`\p{Nd}`, DIGIT],
  [
    pattern`(?=[\p{L}\p{Nl}])[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Mymr}]`,
    UNSPACED,
  ],
  [pattern`\p{L}`, LETTER],
];
const known = new Uint8Array(0x110000);

/** A table filled on demand: several times as fast as a Unicode regex, and free at start-up. */
export function classOf(code: number): number {
  return known[code] || (known[code] = classify(String.fromCodePoint(code)));
}

export const [CAPITAL, SMALL_LETTER] = [1, 2];
const NO_CASE = 4;
const cases = new Uint8Array(0x10000);

/** Has the bit `CAPITAL` if a UTF-16 code unit has a lower case, and `SMALL_LETTER` if it has an upper one. */
export function caseOf(code: number): number {
  return cases[code] || (cases[code] = findCase(String.fromCharCode(code)));
}

function findCase(char: string): number {
  return (char === char.toLowerCase() ? 0 : CAPITAL) | (char === char.toUpperCase() ? 0 : SMALL_LETTER) || NO_CASE;
}

function classify(char: string): number {
  return CLASSES.find(([members]) => members.test(char))?.[1] ?? SYMBOL;
}
