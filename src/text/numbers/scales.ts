import { SCALE_WORDS } from '../cldr.js';
import { pattern } from '../pattern.js';

/** Abbreviations and the beginnings of inflected scale words. */
const SCALE =
  /^[ \u00a0-]?(?:[多余餘]?[万萬亿億千百兆만억천]|(?:[kmb]|bn|tn|m[dn]s?|mio|mrd|mld|mln|mil|mii|tsd|bin)(?!\p{L})|(?:de )?(?:mil[lijyh]|bil[lih]|tril|thous|tausend|lakh|crore|тыс|млн|млрд|мил|трил|[أا]لف|[آا]لاف|مل[يا]|लाख|करोड|हज))/iu;
/** CLDR's compact numbers begin at a thousand, and have no Indian English. */
const MORE_WORDS: Record<string, string> = {
  1: '十',
  2: '百|백|ร้อย|सौ',
  3: '千|тыс|ألفا|ألفاً|ሺህ|දහස',
  5: 'lakh|lakhs|লক্ষ|ଲକ୍ଷ|லட்சம்|இலட்சம்|లక్షల|ಲಕ್ಷ|ലക്ഷം|ලක්ෂ',
  6: 'මිලියන',
  7: 'crore|crores|cr|करोड|କୋଟି|கோடி|కోట్ల|ಕೋಟಿ|കോടി|කෝටි',
  9: 'බිලියන',
  12: 'ට්‍රිලියන',
};
const UNSPACED = pattern`^[\p{sc=Han}\p{sc=Hang}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Mymr}]`;
const WORD = pattern`^[ \u00a0]?([\p{L}\p{M}]+)`;

/** In the scripts of India and Sri Lanka a scale word takes endings, which replace its last sign: லட்சம், லட்சத்து. */
const INDIC = /^[\u0900-\u0dff]/;
const LEAST_STEM = 3;
const stemOf = (word: string): string => word.replace(/(?:ம்|ം)$/, '');
/** Sinhala puts a scale word before its number. */
const LEADING = /(?<![\u0d80-\u0dff])([\u0d80-\u0dff\u200d]+) ?$/;

/** A word that is two powers, as "billion" is, counts as the smaller. */
const powers = new Map(
  [MORE_WORDS, SCALE_WORDS]
    .flatMap((table) => Object.entries(table))
    .flatMap(([power, words]) => words.split('|').map((word) => [stemOf(word), Number(power)] as const))
    .reverse(),
);

export function scaleAt(text: string): { factor: number; length: number } | undefined {
  const found = WORD.exec(text);
  if (!found) return undefined;
  const word = found[1].toLowerCase();
  const isInflected = INDIC.test(word);
  const shortest = isInflected ? LEAST_STEM : UNSPACED.test(word) ? 1 : word.length;
  for (let length = Math.min(word.length, 16); length >= shortest; length--) {
    const power = powers.get(word.slice(0, length));
    if (power !== undefined)
      return { factor: 10 ** power, length: found[0].length - (isInflected ? 0 : word.length - length) };
  }
  return undefined;
}

export function startsWithScale(text: string): boolean {
  return SCALE.test(text) || (scaleAt(text)?.factor ?? 0) >= 1000;
}

/** The factor of the scale word that ends a text, if it is one that stands before its number. */
export function scaleEnding(text: string): number | undefined {
  const power = powers.get(LEADING.exec(text)?.[1] ?? '');
  return power === undefined ? undefined : 10 ** power;
}
