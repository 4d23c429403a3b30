import { DAY_PERIODS } from '../cldr.js';
import { type Pattern, pattern } from '../pattern.js';
import { anyWord, convert, type Quantity } from './quantity.js';

/** The word for "o'clock". */
const HOUR = String.raw`(?:h|hs|hrs?|horas?|heures?|hours|uhr|uur|ore|ч|час\p{L}*|год|o['’]clock|बजे|টা\p{L}*|น\.|นาฬิกา|giờ|godz)(?!\p{L})|[時时点點시]`;
const HOUR_BEFORE = pattern`(?<!\p{L})(?:a las|las|às|alle|ore|ora|kl\.?|klo|kello|pukul|jam|saat|godz\.?|الساعة|ساعت|השעה) $`;
/** The rest of a range, up to the words that stand for both of its ends: "2 to 6 pm", "14-18 h". */
const RANGE = String.raw`(?: ?[-–—~～至到] ?| (?:\p{L}{1,6} ){1,2})(\d{1,2})(?:[:.]\d\d)?`;

/** The whole pattern takes milliseconds to compile, so it is not tried until a text has one of the words. */
function after(words: string): (text: string) => RegExpExecArray | null {
  const anywhere = new RegExp(`${words}(?![a-z])`, 'u');
  const whole = pattern`^(?:${RANGE})? ?(?:(?:${HOUR}) ?)?${words}(?![\p{L}\p{M}])`;
  return (text) => (anywhere.test(text) ? whole.exec(text) : null);
}

const before = (words: string): Pattern =>
  pattern`(?<![a-z])${words} ?(?:\d{1,2}(?::\d\d|[時时点點시]半?)? ?(?:[-–~～至到]|から|부터) ?)?$`;

/** These patterns are tried on text in lower case, since with the flag `i` each takes ten times as long to compile. */
const inLowerCase = (words: string): string => anyWord(words.toLowerCase());

const HALVES = [
  [
    'pm',
    after(
      `(?:p\\.? ?m|مساء|${inLowerCase(DAY_PERIODS.pmAfter.replaceAll('’', "'"))}|${inLowerCase(DAY_PERIODS.pmAfter)})`,
    ),
    before(inLowerCase(DAY_PERIODS.pmBefore)),
  ],
  // "am" is also German, as in "um 14 Uhr am Montag", so it counts only after a possible hour of the morning.
  ['am', after(`(?:a\\.? ?m|${inLowerCase(DAY_PERIODS.amAfter)})`), before(inLowerCase(DAY_PERIODS.amBefore))],
] as const;
const HOUR_AFTER = pattern`^(?:${RANGE})? ?(?:${HOUR})`;
const WITH_MINUTES = pattern`[:\p{L}]|\.[0-5][05]$`;
/** Swahili and Amharic count the hours from dawn. */
const FROM_DAWN = /\bsaa #|# ?ሰዓት/i;

function halfOf(value: number, textBefore: string, textAfter: string): Quantity['half'] {
  for (const [half, following, leading] of HALVES) {
    const found = following(textAfter);
    // "9 to 5 pm" begins in the other half, and so does "9 to 12 pm".
    if (found?.[1] && value % 12 > Number(found[1]) % 12) return half === 'pm' ? 'am' : 'pm';
    if (found || leading.test(textBefore)) return half;
  }
  return undefined;
}

/** Notes what a time of day is on the other clock. Minutes are hundredths: 20:30 is 20.3. */
export function readClock(quantity: Quantity, written: string, textBefore: string, textAfter: string): void {
  const [value] = quantity.values;
  if (/^[012]\d[0-5]\d$/.test(written) && /^ ?(?:GMT|UTC|hrs|hours|h\b)/.test(textAfter))
    return convert(quantity, value / 100, (value / 100) % 12);
  if (value >= 25 || quantity.scaled) return;
  [textBefore, textAfter] = [textBefore.toLowerCase(), textAfter.toLowerCase()];
  if (value >= 1 && value < 13) {
    if (FROM_DAWN.test(`${textBefore}#${textAfter}`)) convert(quantity, ...[-6, 6, 18].map((hours) => value + hours));
    const half = halfOf(value, textBefore, textAfter);
    if (half) quantity.half = half;
    if (half === 'pm' && value < 12) quantity.values.push(Math.round((value + 12) * 100) / 100);
  } else if (WITH_MINUTES.test(written) || HOUR_AFTER.test(textAfter) || HOUR_BEFORE.test(textBefore)) {
    // Midnight is "12 am" and "12 at night", so it has no half.
    if (value >= 13 && value < 24) quantity.half = 'pm';
    convert(quantity, value < 1 ? value + 12 : value - 12);
  }
}
