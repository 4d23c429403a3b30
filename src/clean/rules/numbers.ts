import { compareNumbers, numbersIn, type Quantity } from '../../text/numbers.js';
import type { Side } from '../side.js';

/** A hashtag is a label, and is often a different one in each language. */
const HASHTAG = /#\p{L}[\w\u00c0-\u024f]*/gu;

/** Translators convert the units that English uses. Each has the metric values that one of it may become. */
const UNITS: [name: string, toMetric: (value: number) => number[]][] = [
  ['miles?|mph', (value) => [value * 1.609]],
  ['feet|foot|ft', (value) => [value * 0.3048, value * 30.48]],
  ['inch(?:es)?', (value) => [value * 2.54, value * 25.4]],
  ['yards?|yds?', (value) => [value * 0.914]],
  ['pounds?|lbs?', (value) => [value * 0.454]],
  ['ounces?|oz', (value) => [value * 28.35]],
  ['acres?', (value) => [value * 0.405, value * 4047]],
  ['gallons?', (value) => [value * 3.785]],
  ['square miles?', (value) => [value * 2.59]],
  ['square (?:feet|foot)', (value) => [value * 0.0929]],
  ['°F|degrees|Fahrenheit', (value) => [(value - 32) / 1.8]],
];
const MEASURE = new RegExp(
  `(?<![\\d.,])(\\d[\\d.,]*)(?: [mb]illion)?[ -]?(?:${UNITS.map(([name]) => `(${name})`).join('|')})\\b`,
  'gi',
);
/** A converted figure is rounded: 10 inches become 25 cm, and 5 miles "some 8 km". */
const ROUNDING = 0.1;

function withoutConverted(text: string, others: Quantity[]): string {
  return text.replace(MEASURE, (measure, written: string, ...units: unknown[]) => {
    const metric = UNITS[units.findIndex(Boolean)][1](Number(written.replaceAll(',', '')));
    const isNear = (value: number): boolean => metric.some((exact) => Math.abs(value - exact) <= ROUNDING * exact);
    return others.some((other) => other.values.some(isNear)) ? ' ' : measure;
  });
}

function conflict(source: Quantity[], target: Quantity[]): boolean {
  return compareNumbers(source, target).conflict;
}

/** A number on one side alone may be spelled out on the other, so each side must have one that the other lacks. */
export function numbersDisagree(source: Side, target: Side): boolean {
  const texts = [source, target].map(({ prose }) => (prose.includes('#') ? prose.replace(HASHTAG, ' ') : prose));
  const [inSource, inTarget] = texts.map(numbersIn);
  return (
    conflict(inSource, inTarget) &&
    conflict(numbersIn(withoutConverted(texts[0], inTarget)), numbersIn(withoutConverted(texts[1], inSource)))
  );
}
