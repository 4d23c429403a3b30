import { hashText } from './hash.js';
import { leadingDigits } from './numbers.js';
import { scriptOf } from './scripts.js';
import { kindOf } from './tokenize.js';

const ACCENTS = /[\u0300-\u036f]/g;
const ARABIC_PREFIX = /^(?:[وف]?(?:[بك]?ال|لل)(?=..)|و(?=...))/;
const ARABIC_SUFFIX = /(?<=...)(?:ها|هم|ان|ات|ون|ين|يه|ه|ي|ا)$/;
const STEM_LENGTH = 5;
/** A syllabic script says in two characters what an alphabet says in five. */
const STEM_LENGTHS: Record<string, number> = { Hani: 4, Hang: 2, Arab: 4, Ethi: 3 };
const GRAM_LENGTHS: Record<string, number[]> = { Hani: [1], Hang: [2], Arab: [3, 4], Hebr: [3, 4], Ethi: [2, 3] };
const DEFAULT_GRAM_LENGTHS = [5];
const LONGEST_WORD = 40;

const STEM_SALT = 0;
const WORD_SALT = 1;
const GRAM_SALT = 2;

export function withoutAccents(form: string): string {
  return /[^\0-\x7f]/.test(form) ? form.normalize('NFD').replace(ACCENTS, '').normalize('NFC') : form;
}

/** Arabic writes "and", "the" and some prepositions as part of the next word. */
export function withoutClitics(form: string): string {
  return scriptOf(form.charCodeAt(0)) === 'Arab' ? form.replace(ARABIC_PREFIX, '') : form;
}

/** A word's first few letters: crude, but it needs no rules for each language and pools a small seed's counts. */
export function stemOf(form: string): string {
  if (kindOf(form) === 'number') return leadingDigits(form) || '0';
  const script = scriptOf(form.charCodeAt(0));
  const base = script === 'Arab' ? withoutClitics(form).replace(ARABIC_SUFFIX, '') : withoutAccents(form);
  return base.slice(0, STEM_LENGTHS[script] ?? STEM_LENGTH);
}

/** Stems spelled alike have one key in every language. */
export function stemKey(form: string): number {
  return hashText(stemOf(form), STEM_SALT);
}

export function wordKey(form: string): number {
  return hashText(form, WORD_SALT);
}

/** Keys of the word's character n-grams, through which the parts of an unseen compound or inflection are known. */
export function gramKeys(form: string): number[] {
  const keys: number[] = [];
  if (kindOf(form) !== 'word' || form.length > LONGEST_WORD) return keys;
  const script = scriptOf(form.charCodeAt(0));
  const padded = script === 'Hani' ? form : `<${form}>`;
  for (const length of GRAM_LENGTHS[script] ?? DEFAULT_GRAM_LENGTHS) {
    for (let at = 0; at + length <= padded.length; at++) keys.push(hashText(padded, GRAM_SALT, at, at + length));
  }
  return keys;
}
