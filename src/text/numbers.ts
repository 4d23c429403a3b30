import { asciiDigits } from './normalize.js';
import { readCalendar } from './numbers/calendars.js';
import { readClock } from './numbers/clock.js';
import { compoundAt, leadingCompoundAt } from './numbers/compounds.js';
import { NUMERAL_HINT, numeralsIn } from './numbers/numerals.js';
import { plain, type Quantity } from './numbers/quantity.js';
import { scaleEnding, startsWithScale } from './numbers/scales.js';
import { isWestern } from './western.js';

export type { Quantity };

export interface NumberAgreement {
  /** Source numbers that the target has too. */
  matched: number;
  onlySource: number;
  onlyTarget: number;
  /** Each side has a number that the other lacks, and the two could stand in the same place. */
  conflict: boolean;
}

const NUMBER =
  /\d{1,3}(?:[ \u00a0\u202f\u2009'’]\d{3}(?!\d))+(?:[.,]\d+)?|\d{1,2}(?::| ?h ?| Uhr |[時时点點시] ?(?=\d\d ?[分분]))\d\d(?!\d)|\d+(?:[.,]\d+)*/g;
const GROUPED = /^[1-9]\d{0,2}(?:([.,])\d{2,3}(?:\1\d{2,3})*)(?<=\d{3})$/;
/** The start of a span of years, as in 1952/53. */
const YEAR_AND_DASH = /(?<!\d)([12]\d)\d\d[-–/]$/;
const FRACTIONS: Record<string, string> = { '¼': '.25', '½': '.5', '¾': '.75' };
const DECADE = /^(?:['’]?s|er|年代)/;
/** Comparing is quadratic; a table with more numbers than this is judged on its first ones. */
const MOST_NUMBERS = 200;
/** How many characters on each side of a number may say what it is. */
const CONTEXT = 32;

function read(written: string, after: string): Quantity[] {
  const groups = written.split(/\D+/);
  const numbers = groups.map(Number);
  const quantity = plain(numbers[0]);
  const decimal = (): number => Number(`${groups.slice(0, -1).join('')}.${groups.at(-1)}`);
  const isBare = groups.length === 1;
  if (!isBare && /[:\p{L}]/u.test(written)) {
    Object.assign(quantity, { values: [decimal()], parts: numbers });
  } else if (/[^\d.,]/.test(written)) {
    Object.assign(quantity, { values: [/[.,]/.test(written) ? decimal() : Number(groups.join(''))], parts: numbers });
  } else if (GROUPED.test(written)) {
    quantity.values = groups.length === 2 ? [Number(groups.join('')), decimal()] : [Number(groups.join(''))];
  } else if (groups.length > 2 && !(written.includes('.') && written.includes(','))) {
    return numbers.map(plain); // A date or a version.
  } else if (!isBare) {
    Object.assign(quantity, { values: [decimal()], parts: numbers });
  }
  const [value] = quantity.values;
  if (value > 1000 && value % 10 === 0 && DECADE.test(after)) quantity.values.push(value % 100);
  quantity.scaled = startsWithScale(after);
  quantity.optional = /^ ?(?:[月월]|世纪)/.test(after);
  return [quantity];
}

function withAsciiNumbers(text: string): string {
  return asciiDigits(text.replace(/(?<=[０-９])[，．：](?=[０-９])/g, (sign) => sign.normalize('NFKC')))
    .replaceAll('٫', '.')
    .replace(/٬|(?<=\d)،(?=\d{3}(?!\d))/g, ',')
    .replace(/(?<=\d) ?([¼½¾])/g, (_, sign: string) => FRACTIONS[sign]);
}

/** The numbers of a text: those in digits, in their order, and then those in other numerals. */
export function numbersIn(text: string): Quantity[] {
  const numerals = NUMERAL_HINT.test(text) ? numeralsIn(text, MOST_NUMBERS) : [];
  const isPlain = isWestern(text);
  if (!(isPlain ? /\d/ : /\p{Nd}/u).test(text)) return numerals;
  const digits = isPlain ? text : withAsciiNumbers(text);
  const found: Quantity[] = [];
  let end = 0;
  for (const { 0: written, index } of digits.matchAll(NUMBER)) {
    if (index < end) continue;
    end = index + written.length;
    const before = digits.slice(Math.max(0, index - CONTEXT), index);
    const after = digits.slice(end, end + CONTEXT);
    const quantities = read(written.slice(0, 64), after);
    const last = quantities.at(-1)!;
    const leading = isPlain ? undefined : scaleEnding(before);
    if (leading) last.scaled = true;
    const compound = leading
      ? leadingCompoundAt(digits, end, last.values[0], leading)
      : last.scaled || /^[百十백]/.test(after)
        ? compoundAt(digits, index)
        : undefined;
    if (compound) end = compound.end;
    else if (quantities.length === 1) readClock(last, written, before, after);
    const century = written.length === 2 && YEAR_AND_DASH.exec(before);
    if (century) last.values.push(Number(century[1] + written));
    for (const quantity of quantities) readCalendar(quantity, before, after);
    found.push(...(compound ? [compound.quantity] : quantities));
    if (found.length >= MOST_NUMBERS) break;
  }
  return numerals.length === 0 ? found : [...found, ...numerals];
}

/** "1.5", "150" and "1500000" all lead with 15. */
export function leadingDigits(written: string): string {
  return written
    .replace(/\D/g, '')
    .replace(/^0+/, '')
    .replace(/(?<!0)0+$/, '');
}

function convertsTo(a: Quantity, b: Quantity): boolean {
  const isSameHalf = a.half === undefined || b.half === undefined || a.half === b.half;
  return isSameHalf && !b.scaled && (a.converted?.some((value) => b.values.includes(value)) ?? false);
}

function sameValue(a: Quantity, b: Quantity): boolean {
  if (convertsTo(a, b) || convertsTo(b, a)) return true;
  // A factor of a thousand or more is a scale word that is not known.
  const rescaled = a.scaled || b.scaled || a.values[0] >= 999 * b.values[0] || b.values[0] >= 999 * a.values[0];
  return a.values.some((x) =>
    b.values.some((y) => x === y || (rescaled && leadingDigits(String(x)) === leadingDigits(String(y)))),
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
  if (source.length + target.length === 0) return { matched: 0, onlySource: 0, onlyTarget: 0, conflict: false };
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
