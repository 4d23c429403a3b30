import type { Span } from '../records/document.js';
import { asciiDigits } from '../text/normalize.js';

export interface DigitGroups extends Span {
  digits: string;
  /** Its shape alone says that it is a phone number. */
  isPhone: boolean;
}

const GROUPS =
  /(?<![\p{Nd}a-z+]|[a-z]-[a-z]+-|\p{Nd}-)\(?\+?\p{Nd}{1,15}(?:(?:\)[ .-]?|[ \u00a0\u202f]?\(|[ \u00a0\u202f./‑–-])\p{Nd}{1,15}){0,7}/giu;
const MIN_DIGITS = 7;
const MAX_DIGITS = 15;
/** Dates, ranges of years or hours, amounts grouped in thousands, and network addresses. */
const OTHER_NUMBER =
  /^(?:\d{1,4}([./-])\d\d?\1\d{1,4}(?: \d\d?|\/\d{4})?|0+|\d\d\.\d\d[–-]\d\d\.\d\d|(?:(?:19|20)\d\d[ /–-]?)+|[1-9]\d{0,2}(?:[ .]\d{3})+(?:[–-][\d .]+)?|\d{1,3}(?:\.\d{1,3}){3})$/;
/** A country code, an area code in brackets, a trunk zero, a common grouping, or more digits than an amount has unbroken. */
const PHONE_SHAPE =
  /^\(?\+|^\(\d{2,5}\)|^0\d|^(?:1[ .-]?)?\d{3}[ .-]\d{3}[ .-]\d{4}$|^(?:\d{9,12}|\d{5}[ -]\d{5})(?<!000)$|^\d{3}([ -])\d{4}\1\d{4}$|^\d{2,3}(?: \d\d\d?){2,3} \d\d$/;
/** A word just before that announces a phone number, for shapes such as "612 345 678" that could be amounts. */
const PHONE_CUE =
  /(?:(?<!\p{L})(?:t[eé]l(?:[eé](?:f|ph)on\p{L}*)?|phone|call|dial|fax|whatsapp|mobile?|hotline|ll[aá]m\p{L}*|appel\p{L}*|тел(?:ефон\p{L}*)?)(?!\p{L})|电话|電話|致电|هاتف|☎|📞)[^\p{N}]{0,16}$/iu;

function findGroups(text: string): DigitGroups[] {
  return [...text.matchAll(GROUPS)].flatMap(({ 0: match, index }) => {
    const opensAside = match.startsWith('(') && !match.includes(')');
    const start = index + Number(opensAside);
    const written = asciiDigits(match.slice(start - index)).replace(/\s/g, ' ');
    const digits = written.replace(/\D/g, '');
    if (digits.length < MIN_DIGITS || digits.length > MAX_DIGITS) return [];
    const isOther = OTHER_NUMBER.test(written) || /^\+[1-9]\d{0,2}(?:\.\d{3})+$/.test(written);
    const isAnnounced = PHONE_CUE.test(text.slice(Math.max(0, start - 32), start));
    const isPhone = isOther ? isAnnounced && digits.length >= 9 : isAnnounced || PHONE_SHAPE.test(written);
    return [{ start, end: index + match.length, digits, isPhone }];
  });
}

/** The phone numbers of both texts. One recognised on either side is found on the other, however it is grouped there. */
export function findPhones(source: string, target: string): [Span[], Span[]] {
  const sides = [findGroups(source), findGroups(target)];
  const endings = new Set(sides.flat().flatMap(({ digits, isPhone }) => (isPhone ? [digits.slice(-MIN_DIGITS)] : [])));
  const phonesAmong = (groups: DigitGroups[]): Span[] =>
    groups.filter(({ digits }) => endings.has(digits.slice(-MIN_DIGITS)));
  return [phonesAmong(sides[0]), phonesAmong(sides[1])];
}
