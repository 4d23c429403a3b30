import { SCALE_WORDS } from '../cldr.js';
import { pattern } from '../pattern.js';
import { plain, type Quantity } from './quantity.js';

/** Abbreviations and the beginnings of inflected scale words. */
const SCALE =
  /^[ \u00a0-]?(?:[多余餘]?[万萬亿億千百兆만억천]|(?:[kmb]|bn|tn|m[dn]s?|mio|mrd|mld|mln|mil|mii|tsd|bin)(?!\p{L})|(?:de )?(?:mil[lijyh]|bil[lih]|tril|thous|tausend|lakh|crore|тыс|млн|млрд|мил|трил|[أا]لف|[آا]لاف|مل[يا]|लाख|करोड|हज))/iu;
/** CLDR's compact numbers begin at a thousand, and have no Indian English. */
const MORE_WORDS: Record<string, string> = {
  1: '十',
  2: '百|백|ร้อย|सौ',
  3: '千|тыс|ألفا|ألفاً|ሺህ|දහස්',
  5: 'lakh|lakhs|லட்சம்|లక్షల|ಲಕ್ಷ|ലക്ഷം|ලක්ෂ',
  7: 'crore|crores|करोड|கோடி|కోట్ల|ಕೋಟಿ|കോടി|කෝටි',
};
const UNSPACED = pattern`^[\p{sc=Han}\p{sc=Hang}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Mymr}]`;
const WORD = pattern`^[ \u00a0]?([\p{L}\p{M}]+)`;
const DIGITS = /^( ?و ?|[ \u00a0]?)(\d{1,3}(?:,\d{3})+|\d+(?:\.\d+)?)(?![.,:]?\d)/;
const LONGEST = 80;

/** A word that is two powers, as "billion" is, counts as the smaller. */
const powers = new Map(
  [MORE_WORDS, SCALE_WORDS]
    .flatMap((table) => Object.entries(table))
    .flatMap(([power, words]) => words.split('|').map((word) => [word, Number(power)] as const))
    .reverse(),
);

function scaleAt(text: string): { factor: number; length: number } | undefined {
  const found = WORD.exec(text);
  if (!found) return undefined;
  const word = found[1].toLowerCase();
  const shortest = UNSPACED.test(word) ? 1 : word.length;
  for (let length = Math.min(word.length, 16); length >= shortest; length--) {
    const power = powers.get(word.slice(0, length));
    if (power !== undefined) return { factor: 10 ** power, length: found[0].length - word.length + length };
  }
  return undefined;
}

export function startsWithScale(text: string): boolean {
  return SCALE.test(text) || (scaleAt(text)?.factor ?? 0) >= 1000;
}

/** A scale multiplies all the smaller terms before it: 2千500万 is (2,000 + 500) × 10,000. */
export function applyScale(terms: number[], factor: number): void {
  let sum = 0;
  while (terms.length > 0 && terms.at(-1)! < factor) sum += terms.pop()!;
  terms.push((sum || terms.pop() || 1) * factor);
}

export const total = (terms: number[]): number => terms.reduce((sum, term) => sum + term, 0);

/** One number in several groups of digits with scale words between: 3万5000, 2 lakh 50 thousand, 3 millones 200 mil. */
export function compoundAt(text: string, start: number): { quantity: Quantity; end: number } | undefined {
  const written = text.slice(start, start + LONGEST);
  const terms: number[] = [];
  const parts: number[] = [];
  let [at, factor, isOpen] = [0, Infinity, true];
  for (let digits; isOpen && (digits = DIGITS.exec(written.slice(at)));) {
    const value = Number(digits[2].replaceAll(',', ''));
    if (value >= factor) break;
    parts.push(value);
    terms.push(value);
    at += digits[0].length;
    isOpen = false;
    for (let scale; (scale = scaleAt(written.slice(at))); at += scale.length) {
      applyScale(terms, (factor = scale.factor));
      isOpen = true;
    }
  }
  if (parts.length < 2) return undefined;
  const quantity = { ...plain(Math.round(total(terms))), parts };
  // Spoken Chinese leaves out the last scale: 3万5 is 35,000.
  if (!isOpen && /[万萬千]\d$/.test(written.slice(0, at)))
    quantity.values.push(total(terms) + parts.at(-1)! * (factor / 10 - 1));
  return { quantity, end: start + at };
}
