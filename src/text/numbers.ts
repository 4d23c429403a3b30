import { asciiDigits } from './normalize.js';

/** A number written in digits, with each value it may stand for: "1.000" is a thousand or one. */
export interface Quantity {
  values: number[];
  /** A word such as "million" follows, so only the leading digits can be compared. */
  scaled: boolean;
  /** The separate numbers it may be instead: "5 100", "20:30". */
  parts: number[];
  /** Other languages name it with a word, as with the month in "9月", so it needs no partner. */
  optional: boolean;
}

export interface NumberAgreement {
  /** Source numbers that the target has too. */
  matched: number;
  onlySource: number;
  onlyTarget: number;
  /** Each side has a number that the other lacks, and the two could stand in the same place. */
  conflict: boolean;
}

const NUMBER =
  /\d{1,3}(?:[ \u00a0\u202f\u2009'’]\d{3}(?!\d))+(?:[.,]\d+)?|\d{1,2}(?::| ?h ?)\d\d(?!\d)|\d+(?:[.,]\d+)*/g;
const GROUPED = /^[1-9]\d{0,2}(?:([.,])\d{2,3}(?:\1\d{2,3})*)(?<=\d{3})$/;
const SCALE =
  /^[ \u00a0-]?(?:[多余餘]?[万萬亿億千百兆만억천]|(?:[kmb]|bn|tn|m[dn]s?|mio|mrd|mld|mln|mil|mii|tsd|bin)(?!\p{L})|(?:de )?(?:mil[lijyh]|bil[lih]|tril|thous|tausend|lakh|crore|тыс|млн|млрд|мил|трил|[أا]لف|[آا]لاف|مل[يا]|लाख|करोड|हज))/iu;
const AFTERNOON = /^ ?p\.? ?m(?!\p{L})/iu;
/** The start of a span of years, as in 1952/53. */
const YEAR_AND_DASH = /(?<!\d)([12]\d)\d\d[-–/]$/;
const FRACTIONS: Record<string, string> = { '¼': '.25', '½': '.5', '¾': '.75' };
const DECADE = /^(?:['’]?s|er|年代)/;
/** Comparing is quadratic; a table with more numbers than this is judged on its first ones. */
const MOST_NUMBERS = 200;

function plain(value: number): Quantity {
  return { values: [value], scaled: false, parts: [], optional: false };
}

function read(written: string, after: string): Quantity[] {
  const groups = written.split(/\D+/);
  const numbers = groups.map(Number);
  const quantity = plain(numbers[0]);
  const decimal = (): number => Number(`${groups.slice(0, -1).join('')}.${groups.at(-1)}`);
  if (/[:h]/.test(written)) {
    Object.assign(quantity, { values: [decimal()], parts: numbers });
  } else if (/[^\d.,]/.test(written)) {
    Object.assign(quantity, { values: [/[.,]/.test(written) ? decimal() : Number(groups.join(''))], parts: numbers });
  } else if (GROUPED.test(written)) {
    quantity.values = groups.length === 2 ? [Number(groups.join('')), decimal()] : [Number(groups.join(''))];
  } else if (groups.length > 2 && !(written.includes('.') && written.includes(','))) {
    return numbers.map(plain); // A date or a version.
  } else if (groups.length > 1) {
    Object.assign(quantity, { values: [decimal()], parts: numbers });
  }
  const [value] = quantity.values;
  if (value < 12 && AFTERNOON.test(after)) quantity.values.push(Math.round((value + 12) * 100) / 100);
  if (value > 1000 && value % 10 === 0 && DECADE.test(after)) quantity.values.push(value % 100);
  quantity.scaled = SCALE.test(after);
  quantity.optional = /^ ?(?:[月월]|世纪)/.test(after);
  return [quantity];
}

export function numbersIn(text: string): Quantity[] {
  if (!/\p{Nd}/u.test(text)) return [];
  const digits = asciiDigits(text)
    .replaceAll('٫', '.')
    .replaceAll('٬', ',')
    .replace(/(?<=\d) ?([¼½¾])/g, (_, sign: string) => FRACTIONS[sign]);
  const found: Quantity[] = [];
  for (const { 0: written, index } of digits.matchAll(NUMBER)) {
    const end = index + written.length;
    found.push(...read(written.slice(0, 64), digits.slice(end, end + 12)));
    const century = written.length === 2 && YEAR_AND_DASH.exec(digits.slice(Math.max(0, index - 6), index));
    if (century) found.at(-1)!.values.push(Number(century[1] + written));
    if (found.length >= MOST_NUMBERS) break;
  }
  return found;
}

/** "1.5", "150" and "1500000" all lead with 15. */
export function leadingDigits(written: string): string {
  return written
    .replace(/\D/g, '')
    .replace(/^0+/, '')
    .replace(/(?<!0)0+$/, '');
}

function sameValue(a: Quantity, b: Quantity): boolean {
  return a.values.some((x) =>
    b.values.some((y) => {
      if (x === y) return true;
      // A factor of a thousand or more is a scale word that SCALE does not know.
      const rescaled = a.scaled || b.scaled || x >= 999 * y || y >= 999 * x;
      return rescaled && leadingDigits(String(x)) === leadingDigits(String(y));
    }),
  );
}

function standsAsParts(whole: Quantity, others: Quantity[]): boolean {
  return whole.parts.length > 0 && whole.parts.every((part) => others.some((other) => other.values.includes(part)));
}

function hasPartner(quantity: Quantity, own: Quantity[], others: Quantity[]): boolean {
  const isPartOf = (whole: Quantity): boolean => whole.parts.includes(quantity.values[0]) && standsAsParts(whole, own);
  return others.some((other) => sameValue(quantity, other) || isPartOf(other)) || standsAsParts(quantity, others);
}

/** A year is never written where a small count was, so a loose one of each is two omissions rather than one change. */
function couldReplace(a: Quantity, b: Quantity): boolean {
  const [low, high] = [a.values[0], b.values[0]].sort((x, y) => x - y);
  return !(low < 100 && high >= 1800 && high < 2100 && a.values.length + b.values.length === 2);
}

/** A number on one side only is often spelled out on the other, so that alone is no conflict. */
export function compareNumbers(source: Quantity[], target: Quantity[]): NumberAgreement {
  const alone = source.filter((quantity) => !hasPartner(quantity, source, target));
  const onlySource = alone.filter((quantity) => !quantity.optional);
  const onlyTarget = target.filter((quantity) => !quantity.optional && !hasPartner(quantity, target, source));
  return {
    matched: source.length - alone.length,
    onlySource: onlySource.length,
    onlyTarget: onlyTarget.length,
    conflict: onlySource.some((a) => onlyTarget.some((b) => couldReplace(a, b))),
  };
}
