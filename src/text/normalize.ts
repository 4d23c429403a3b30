import { foldHan } from './han.js';
import { isWestern } from './western.js';

const ASCII = /^[\0-\x7f]*$/;
/** Joiners, soft hyphens and direction marks; Hebrew and Arabic vowel points; tatweel; variation selectors. */
const SILENT = /\p{Cf}|[\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7]|[\u064b-\u065f\u0670]|\u0640|[\ufe00-\ufe0f]/gu;
const FOLD_GROUPS = [
  'اأإآٱ',
  'يىی',
  'كک',
  'هة',
  'её',
  'σς',
  'șş',
  'țţ',
  "'’‘‚ʼ`",
  '"“”„«»「」『』',
  '-‐‑‒–—―−',
  '.。۔।',
  ',،、',
  '?؟',
  ';؛',
  '%٪',
];
const FOLDS = new Map(FOLD_GROUPS.flatMap(([plain, ...variants]) => variants.map((variant) => [variant, plain])));
FOLDS.set('ß', 'ss').set('\u0307', '');
const FOLDABLE = new RegExp(`[${[...FOLDS.keys()].join('')}]`, 'g');
const DIGIT = /\p{Nd}/u;

/** Unicode lays out every script's digits in runs of ten that start at zero. */
function digitValue(digit: string): string {
  const code = digit.codePointAt(0)!;
  let zero = code;
  while (DIGIT.test(String.fromCodePoint(zero - 1))) zero--;
  return String((code - zero) % 10);
}

export function asciiDigits(text: string): string {
  return text.replace(/(?![0-9])\p{Nd}/gu, digitValue);
}

const folded = (text: string): string => text.replace(FOLDABLE, (char) => FOLDS.get(char)!);

/** The form on which text is matched: one case, one Unicode form, and one spelling of what people type in several. */
export function normalize(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  const lower = text.normalize('NFKC').toLowerCase();
  return isWestern(text) ? folded(lower) : foldHan(asciiDigits(folded(lower.replace(SILENT, ''))));
}
