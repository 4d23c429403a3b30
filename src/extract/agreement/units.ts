import { baseLanguage } from '../../text/language-tag.js';
import { normalize } from '../../text/normalize.js';

export interface Unit {
  /** What it measures, and how many of that dimension's base unit it is. */
  dimension: string;
  size: number;
}

/** By CLDR's names. Degrees share no scale, so each is a dimension. */
const SIZES: Record<string, Record<string, number>> = {
  length: {
    millimeter: 0.001,
    centimeter: 0.01,
    meter: 1,
    kilometer: 1000,
    inch: 0.0254,
    foot: 0.3048,
    yard: 0.9144,
    mile: 1609,
  },
  mass: { gram: 1, kilogram: 1000, ounce: 28.35, pound: 453.6 },
  volume: { milliliter: 0.001, liter: 1, gallon: 3.785 },
  area: { hectare: 1, acre: 0.405 },
  time: { second: 1, minute: 60, hour: 3600, day: 86_400, week: 604_800, month: 2_630_000, year: 31_560_000 },
  data: { kilobyte: 1e3, megabyte: 1e6, gigabyte: 1e9, terabyte: 1e12 },
  celsius: { celsius: 1 },
  fahrenheit: { fahrenheit: 1 },
  share: { percent: 1 },
};
/** The symbols that are written alike in any language. */
const SYMBOLS: Record<string, string> = {
  mm: 'millimeter',
  cm: 'centimeter',
  m: 'meter',
  km: 'kilometer',
  kph: 'kilometer',
  mph: 'mile',
  ft: 'foot',
  g: 'gram',
  kg: 'kilogram',
  lb: 'pound',
  lbs: 'pound',
  ml: 'milliliter',
  kb: 'kilobyte',
  mb: 'megabyte',
  gb: 'gigabyte',
  tb: 'terabyte',
  '°c': 'celsius',
  '°f': 'fahrenheit',
  '%': 'percent',
};
/** Amounts that show each of a language's plural forms. */
const AMOUNTS = [1, 2, 5, 1.5];
/** A name this long may take another ending. */
const LEAST_INFLECTED = 6;
const LONGEST_ENDING = 4;
/** A shorter abbreviation in an alphabet is as often a word: "in", "ha", "a". */
const IS_TOO_SHORT = /^[a-z\u00c0-\u024f]{1,2}$|^[\u0370-\u1fff]$/;
/** A converted figure is rounded. */
const ROUNDING = 0.1;
/** Of the scripts that part their words. */
const LETTERS = /^[a-z\u00c0-\u0dff]*/;

type Names = [name: string, unit: Unit][];
const byLanguage = new Map<string, { before: Names; after: Names }>();

function gather(lang: string): { before: Names; after: Names } {
  const isKnown = /^[a-z]{2,3}$/.test(lang) && Intl.NumberFormat.supportedLocalesOf(lang).length > 0;
  const [before, after] = [new Map<string, Unit>(), new Map<string, Unit>()];
  for (const [dimension, sizes] of Object.entries(SIZES)) {
    for (const [unit, size] of Object.entries(sizes)) {
      for (const symbol in SYMBOLS) if (SYMBOLS[symbol] === unit) after.set(symbol, { dimension, size });
      for (const unitDisplay of isKnown ? (['short', 'long'] as const) : []) {
        const format = new Intl.NumberFormat(lang, { style: 'unit', unit, unitDisplay });
        for (const parts of AMOUNTS.map((amount) => format.formatToParts(amount))) {
          const name = normalize(parts.find(({ type }) => type === 'unit')?.value ?? '').replace(/\.$/, '');
          if (name && !IS_TOO_SHORT.test(name))
            (parts[0].type === 'unit' && parts.length > 1 ? before : after).set(name, { dimension, size });
        }
      }
    }
  }
  // English has two spellings of the metric units.
  for (const [name, unit] of lang === 'en' ? [...after] : []) after.set(name.replace(/(?<=met|lit)er/, 're'), unit);
  const longestFirst = (names: Map<string, Unit>): Names => [...names].sort((a, b) => b[0].length - a[0].length);
  return { before: longestFirst(before), after: longestFirst(after) };
}

/** The unit of a number, given the normalised text on each side of it. Some languages put the unit first. */
export function unitBetween(tag: string, textBefore: string, textAfter: string): Unit | undefined {
  const lang = baseLanguage(tag);
  if (!byLanguage.has(lang)) byLanguage.set(lang, gather(lang));
  const { before, after } = byLanguage.get(lang)!;
  const [last, next] = [textBefore.trimEnd(), textAfter.replace(/^[\s-]/, '').replace(/^[°o] ?(?=[cf]\b)/, '°')];
  const follows = ([name]: Names[0]): boolean =>
    next.startsWith(name) &&
    (!LETTERS.exec(name.at(-1)!)![0] ||
      LETTERS.exec(next.slice(name.length))![0].length <= (name.length >= LEAST_INFLECTED ? LONGEST_ENDING : 0));
  return (after.find(follows) ?? before.find(([name]) => last === name || last.endsWith(` ${name}`)))?.[1];
}

/** Whether two measures are one, in the same unit or converted: 5 km and 5,000 m. */
export function isSameMeasure(a: number, inA: Unit, b: number, inB: Unit): boolean {
  return inA.dimension === inB.dimension && Math.abs(a * inA.size - b * inB.size) <= ROUNDING * a * inA.size;
}
