import { baseLanguage } from '../../text/language-tag.js';
import { normalize } from '../../text/normalize.js';
import { scaleAt, scaleEnding, startsWithScale } from '../../text/numbers/scales.js';
import type { IntlWords } from './intl-words.js';

type Scales = IntlWords['scales'];

/** A scale word this long may take an ending. */
const LEAST_INFLECTED = 5;
/** Lakh and crore, and the words of India's scripts, have one value in every language. "Billion" has two. */
const HAS_ONE_VALUE = /^(?:lakh|cr|[\u0900-\u0dff])/;
/** A word that begins with this many letters of a scale word may be a form of it. */
const STEM = 4;
const leadingByLanguage = new Map<string, Scales>();

function firstScale(text: string, scales: Scales): { factor: number; length: number } | undefined {
  if (HAS_ONE_VALUE.test(text)) return scaleAt(text);
  const found = scales.find(([word]) => text.startsWith(word));
  if (!found) return undefined;
  const ending = /^[\p{sc=Han}\p{sc=Hangul}]/u.test(text)
    ? ''
    : /^[\p{L}\p{M}]*/u.exec(text.slice(found[0].length))![0];
  return ending && found[0].length < LEAST_INFLECTED
    ? undefined
    : { factor: found[1], length: found[0].length + ending.length };
}

/** The product of the scale words that a text begins with, as in "mil millones" or "万亿", and their length. */
export function scaleAfter(text: string, scales: Scales): { scale: number; length: number } {
  let [scale, rest] = [1, text];
  for (let found; (found = firstScale(rest.replace(/^[\s-]+/, ''), scales));)
    [scale, rest] = [scale * found.factor, rest.replace(/^[\s-]+/, '').slice(found.length)];
  return { scale, length: text.length - rest.length };
}

/** The scale words that a language puts before the number, as Swahili does. */
function leadingScalesOf(tag: string): Scales {
  const lang = baseLanguage(tag);
  if (!leadingByLanguage.has(lang)) {
    const isKnown = /^[a-z]{2,3}$/.test(lang) && Intl.NumberFormat.supportedLocalesOf(lang).length > 0;
    const format = new Intl.NumberFormat(isKnown ? lang : 'en', { notation: 'compact', compactDisplay: 'long' });
    leadingByLanguage.set(
      lang,
      [1e3, 1e6, 1e9, 1e12].flatMap((value): Scales => {
        const [first, ...rest] = format.formatToParts(5 * value);
        return first.type === 'compact' && rest.length > 0 ? [[normalize(first.value), value]] : [];
      }),
    );
  }
  return leadingByLanguage.get(lang)!;
}

/** The value of the scale word that a text ends with, in a language that puts it first; otherwise 1. */
export function scaleBefore(text: string, lang: string): number {
  return scaleEnding(text) ?? leadingScalesOf(lang).find(([word]) => text.trimEnd().endsWith(word))?.[1] ?? 1;
}

export const putsScaleFirst = (lang: string): boolean => leadingScalesOf(lang).length > 0;

/** Whether a word could be a scale word, in a form or an abbreviation whose value is not known. */
export function mayBeScale(form: string, lang: string, scales: Scales): boolean {
  return (
    startsWithScale(form) ||
    [...scales, ...leadingScalesOf(lang)].some(([word]) => form.startsWith(word.slice(0, STEM)))
  );
}
