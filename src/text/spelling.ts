import { createRequire } from 'node:module';
import { scriptOf } from './scripts.js';
import { withoutAccents, withoutClitics } from './stem.js';
import { transliterationLikeness } from './transliteration.js';

/** How a word is written in Latin letters, for finding names and cognates that no lexicon holds. */
export interface Spelling {
  script: string;
  letters: string;
  /** A letter for each sound. */
  phones: string;
  /** Consonants alone, with those merged that transliteration confuses. */
  sounds: string;
  /** A bit for each letter used, to rule most pairs out in one step. */
  letterBits: number;
}

/** The comparison keeps a word in the bits of one integer. */
const LONGEST = 30;
const DIGRAPHS: Record<string, string> = {
  ph: 'f',
  th: 't',
  ck: 'k',
  qu: 'k',
  kh: 'k',
  gh: 'g',
  bh: 'b',
  dh: 'd',
  sh: 's',
  ch: 's',
  zh: 's',
};
//                  abcdefghijklmnopqrstuvwxyz
const SOUNDS = ' bkt bk  sklmn bkrst   k s';
const PHONES: Record<string, string> = { c: 'k', q: 'k', x: 'ks', w: 'v' };
/** `letterBits` has a bit for each of the alphabet's letters, and above those the word's length. */
const LETTERS = 26;
const ALPHABET = (1 << LETTERS) - 1;
/** Of two words' letters, in one script, this share must be common to both. */
const LEAST_SHARE = 0.65;
/** any-ascii takes a tenth of a second to load, on each thread. With these, most text in Latin letters never needs it. */
const COMMON: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', '’': '' };
let anyAscii: ((text: string) => string) | undefined;

function asAscii(form: string, plain: string): string {
  const spelt = plain.replace(/[^\0-\x7f]/g, (character) => COMMON[character] ?? character);
  if (!/[^\0-\x7f]/.test(spelt)) return spelt;
  anyAscii ??= (createRequire(import.meta.url)('any-ascii') as { default: (text: string) => string }).default;
  return anyAscii(withoutClitics(form));
}

function romanise(form: string): string {
  const plain = withoutAccents(form);
  if (!/[^a-z]/.test(plain)) return plain;
  return asAscii(form, plain)
    .toLowerCase()
    .replace(/[^a-z]/g, '');
}

export function spellingOf(form: string): Spelling {
  const roman = romanise(form.slice(0, LONGEST));
  const script = scriptOf(form.charCodeAt(0));
  let letters = '';
  let phones = '';
  let sounds = '';
  let letterBits = 0;
  for (let i = 0; i < roman.length && letters.length < LONGEST; i++) {
    let letter = roman[i];
    const next = roman[i + 1];
    const digraph = next === 'h' || letter === 'c' || letter === 'q' ? DIGRAPHS[letter + next] : undefined;
    // A romanised "c" is always the sound of "ch".
    const isSoft = letter === 'c' && (script !== 'Latn' || next === 'e' || next === 'i' || next === 'y');
    if (digraph) i++;
    letter = digraph ?? (letter === 'y' ? 'i' : letter);
    const phone = isSoft ? 's' : (PHONES[letter] ?? letter);
    if (phone !== phones[phones.length - 1]) phones += phone;
    if (letter === 'k' || letter === 'z') letter = 'c';
    if (letter === letters[letters.length - 1]) continue;
    letters += letter;
    letterBits |= 1 << (letter.charCodeAt(0) - 97);
  }
  phones = phones.slice(0, LONGEST);
  for (let i = 0; i < phones.length; i++) {
    // Indian scripts have one mark for both nasals inside a word.
    const sound = phones[i] === 'm' && i > 0 ? 'n' : SOUNDS[phones.charCodeAt(i) - 97];
    if (sound !== ' ' && sound !== sounds[sounds.length - 1]) sounds += sound;
  }
  letterBits |= letters.length << LETTERS;
  return { script, letters, phones, sounds, letterBits };
}

function countBits(bits: number): number {
  bits -= (bits >>> 1) & 0x55555555;
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
  return Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A quick test on two words' `letterBits`; within one script, words that fail it are not worth `likeness`. */
export function mayBeAlike(a: number, b: number): boolean {
  const shared = countBits(a & b & ALPHABET);
  const onlyA = countBits(a & ALPHABET) - shared;
  const onlyB = countBits(b & ALPHABET) - shared;
  const mostCommon = Math.min((a >> LETTERS) - onlyA, (b >> LETTERS) - onlyB);
  return 2 * mostCommon >= LEAST_SHARE * ((a >> LETTERS) + (b >> LETTERS) + 1) && shared > onlyA + onlyB;
}

const positions = new Int32Array(32);

/** The length of the longest common subsequence, by the bit-parallel method of Crochemore et al. (2001). */
function commonLength(a: string, b: string): number {
  for (let i = 0; i < a.length; i++) positions[a.charCodeAt(i) & 31] |= 1 << i;
  let open = -1;
  for (let j = 0; j < b.length; j++) {
    const hits = open & positions[b.charCodeAt(j) & 31];
    open = (open + hits) | (open - hits);
  }
  for (let i = 0; i < a.length; i++) positions[a.charCodeAt(i) & 31] = 0;
  return countBits(~open & ((1 << a.length) - 1));
}

function sameScriptLikeness(a: Spelling, b: Spelling): number {
  const shorter = Math.min(a.letters.length, b.letters.length);
  if (shorter < 4) return shorter === 3 && a.letters === b.letters ? 0.5 : 0;
  const common = commonLength(a.letters, b.letters);
  const share = (2 * common) / (a.letters.length + b.letters.length + 1);
  return share < LEAST_SHARE ? 0 : Math.min(1, (share - 0.6) * 3.5);
}

/** Most words are ruled out by their consonants, which is ten times as quick. A case ending may add some to `other`. */
function crossScriptLikeness(latin: Spelling, other: Spelling): number {
  const [own, theirs] = [latin.sounds.length, other.sounds.length];
  if (own > theirs + 2 || theirs > own + 4) return 0;
  const common = commonLength(latin.sounds, other.sounds);
  if (common - 1.2 * (own - common) - 0.3 * (theirs - common) < 1.3) return 0;
  return transliterationLikeness(latin.phones, other.phones);
}

/** From 0 to 1: how strongly spelling alone says that two words are one name or cognates. */
export function likeness(a: Spelling, b: Spelling): number {
  if (a.script === b.script) return sameScriptLikeness(a, b);
  return a.script === 'Latn' ? crossScriptLikeness(a, b) : crossScriptLikeness(b, a);
}
