import { baseLanguage } from '../../text/language-tag.js';
import { normalize } from '../../text/normalize.js';
import { tokenize } from '../../text/tokenize.js';

/** A phrase that names one of a closed set of things. Two that differ only in `value` contradict each other. */
export interface Named {
  kind: 'country' | 'weekday' | 'month' | 'number';
  value: string | number;
  forms: string[];
}

/** What Unicode CLDR, through `Intl`, knows of one language's words, as plain data. It knows little of a rare language. */
export interface IntlWords {
  names: Named[];
  /** Words such as "million" with their values, longest first. */
  scales: [word: string, value: number][];
  /** Each sign, code and word of a name, with the currencies that it may stand for. */
  currencies: [form: string, codes: string[]][];
}

const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const byLanguage = new Map<string, IntlWords>();

export const formsOf = (text: string): string[] => tokenize(text).map(({ form }) => form);

function* calendarAndCountries(lang: string): Generator<Named> {
  const countries = new Intl.DisplayNames(lang, { type: 'region', fallback: 'none' });
  for (const code of LETTERS.flatMap((first) => LETTERS.map((second) => first + second))) {
    const name = countries.of(code);
    // A retired code, such as UK, has its successor's name.
    if (name && new Intl.Locale(`und-${code}`).region === code)
      yield { kind: 'country', value: code, forms: formsOf(name) };
  }
  for (const [kind, size, dateOf] of [
    ['weekday', 7, (n: number): number => Date.UTC(2024, 0, n + 1)],
    ['month', 12, (n: number): number => Date.UTC(2024, n, 1)],
  ] as const) {
    const names = new Intl.DateTimeFormat(lang, { [kind]: 'long', timeZone: 'UTC', calendar: 'gregory' });
    for (let value = 0; value < size; value++) yield { kind, value, forms: formsOf(names.format(dateOf(value))) };
  }
}

function scalesOf(lang: string): IntlWords['scales'] {
  const scales = new Map<string, number>();
  for (const compactDisplay of ['long', 'short'] as const) {
    const compact = new Intl.NumberFormat(lang, { notation: 'compact', compactDisplay, numberingSystem: 'latn' });
    for (let power = 3; power <= 12; power++) {
      for (const times of [1, 2, 5]) {
        const parts = compact.formatToParts(times * 10 ** power);
        const words = parts.filter(({ type }) => type === 'compact').map(({ value }) => normalize(value));
        // One letter is as often a unit: "5 m".
        if (words.length === 1 && parts[0].value === String(times) && !/^\p{Ll}\.?$/u.test(words[0]))
          scales.set(words[0], 10 ** power);
      }
    }
  }
  if (lang === 'en') scales.set('bn', 1e9);
  return [...scales].sort((a, b) => b[0].length - a[0].length);
}

function currenciesOf(lang: string, isKnown: boolean): IntlWords['currencies'] {
  const currencies = new Map<string, Set<string>>();
  const add = (form: string, code: string): unknown =>
    currencies.set(form, (currencies.get(form) ?? new Set()).add(code));
  for (const currency of Intl.supportedValuesOf('currency')) {
    const written = (locale: string, currencyDisplay: 'name' | 'narrowSymbol', amounts: number[]): string[] => {
      const format = new Intl.NumberFormat(locale, {
        style: 'currency',
        currency,
        currencyDisplay,
        maximumFractionDigits: 0,
      });
      return amounts.flatMap((n) =>
        formsOf(format.formatToParts(n).find(({ type }) => type === 'currency')?.value ?? ''),
      );
    };
    add(currency, currency);
    for (const sign of written('en', 'narrowSymbol', [1])) if (/^\p{Sc}$/u.test(sign)) add(sign, currency);
    for (const word of isKnown ? written(lang, 'name', [1, 2, 5]) : [])
      if (/^\p{L}{2}/u.test(word)) add(word, currency);
  }
  return [...currencies].map(([form, codes]) => [form, [...codes]]);
}

function gather(lang: string): IntlWords {
  const isKnown = /^[a-z]{2,3}$/.test(lang) && Intl.NumberFormat.supportedLocalesOf(lang).length > 0;
  let currencies: IntlWords['currencies'] | undefined;
  return {
    names: isKnown ? [...calendarAndCountries(lang)] : [],
    scales: isKnown ? scalesOf(lang) : [],
    // These take longest to gather, and most pairs name no price.
    get currencies() {
      return (currencies ??= currenciesOf(lang, isKnown));
    },
  };
}

export function intlWordsOf(tag: string): IntlWords {
  const lang = baseLanguage(tag);
  if (!byLanguage.has(lang)) byLanguage.set(lang, gather(lang));
  return byLanguage.get(lang)!;
}
