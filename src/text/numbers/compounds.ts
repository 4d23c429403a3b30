import { plain, type Quantity } from './quantity.js';
import { scaleAt, scaleEnding } from './scales.js';

const DIGITS = /^( ?و ?|[ \u00a0]?)(\d{1,3}(?:,\d{3})+|\d+(?:\.\d+)?)(?![.,:]?\d)/;
const LONGEST = 80;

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

const LEADING_TERM = /^ ([\u0d80-\u0dff\u200d]+ )?(\d{1,3}(?:,\d{3})+|\d+)(?![.,:]?\d)/;

/** The same where each scale word stands before its digits: කෝටි 2 ලක්ෂ 50. `first` is the first term, which ends at `end`. */
export function leadingCompoundAt(
  text: string,
  end: number,
  first: number,
  factor: number,
): { quantity: Quantity; end: number } | undefined {
  const parts = [first];
  let sum = first * factor;
  for (let term; factor > 1 && (term = LEADING_TERM.exec(text.slice(end, end + LONGEST))); end += term[0].length) {
    const [next, value] = [term[1] ? scaleEnding(term[1]) : 1, Number(term[2].replaceAll(',', ''))];
    if (next === undefined || value * next >= factor) break;
    parts.push(value);
    sum += value * (factor = next);
  }
  return parts.length < 2 ? undefined : { quantity: { ...plain(Math.round(sum)), parts }, end };
}
