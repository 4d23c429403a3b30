import type { Span } from '../records/document.js';
import type { MinedPair } from '../records/pairs.js';
import { pairId } from '../text/pair-id.js';
import { tokenize } from '../text/tokenize.js';
import { findPhones } from './phones.js';
import { type MaskName, maskNames } from './settings.js';
import { EMAIL, HANDLE } from './side.js';

interface Cover extends Span {
  name: MaskName;
}

/** As sites write it to keep it from robots: `ana[at]example[dot]org`. */
const SPELT_EMAIL =
  /(?<![\w.%+-])[\w.%+-]{1,64} ?[[({]at[\])}] ?(?:[a-z\d-]{1,63}(?:\.| ?[[({]dot[\])}] ?)){1,8}[a-z]{2,}/gi;

function matchesOf(text: string, pattern: RegExp, name: MaskName): Cover[] {
  return Array.from(text.matchAll(pattern), ({ 0: match, index }) => ({
    name,
    start: index,
    end: index + match.length,
  }));
}

/** In order and apart; of two that overlap, the one that starts first, or else the longer, wins. */
function coversOf(text: string, phones: Span[], names: readonly MaskName[]): Cover[] {
  const all = [
    ...matchesOf(text, EMAIL, 'email'),
    ...matchesOf(text, SPELT_EMAIL, 'email'),
    ...matchesOf(text, HANDLE, 'handle'),
    ...phones.map(({ start, end }): Cover => ({ name: 'phone', start, end })),
  ];
  const covers: Cover[] = [];
  for (const cover of all.sort((a, b) => a.start - b.start || b.end - a.end)) {
    if (names.includes(cover.name) && cover.start >= (covers.at(-1)?.end ?? 0)) covers.push(cover);
  }
  return covers;
}

export const PLACEHOLDER = new RegExp(`\\[(?:${maskNames.join('|').toUpperCase()})\\]`);

function placeholder({ name }: Cover): string {
  return `[${name.toUpperCase()}]`;
}

/** The masked text, and each old token's index in it. A token under a cover moves to its placeholder's word. */
function applyCovers(original: string, covers: Cover[]): { text: string; indexes: number[] } {
  const pieces = covers.map((cover, n) => original.slice(covers[n - 1]?.end ?? 0, cover.start) + placeholder(cover));
  const text = pieces.join('') + original.slice(covers.at(-1)?.end ?? 0);
  const tokens = tokenize(text);
  let [next, shift, index] = [0, 0, 0];
  const indexes = tokenize(original).map(({ start }) => {
    for (; next < covers.length && covers[next].end <= start; next++) {
      shift += placeholder(covers[next]).length - (covers[next].end - covers[next].start);
    }
    const place = shift + (start >= covers[next]?.start ? covers[next].start + 1 : start);
    while (tokens[index + 1]?.start <= place) index++;
    return index;
  });
  return { text, indexes };
}

/** Where a span that holds its covers whole lies in the masked text. */
function moved(span: Span, covers: Cover[]): Span {
  const [start, end] = [span.start, span.end].map((place) =>
    covers.reduce(
      (at, cover) => (cover.end <= place ? at + placeholder(cover).length - (cover.end - cover.start) : at),
      place,
    ),
  );
  return { start, end };
}

/** A value of `meta` may be an id of any shape, so it is taken for a phone number only by its key or its plus sign. */
function withMaskedMeta(pair: MinedPair, names: readonly MaskName[]): MinedPair {
  if (!pair.source.meta && !pair.target.meta) return pair;
  const masked = ([key, value]: [string, string]): [string, string] => {
    const isPhone = /phone|mobile|fax|(^|[\W_])tel/i.test(key) && /\d{2}/.test(value);
    const phones = isPhone ? [{ start: 0, end: value.length }] : value.includes('+') ? findPhones(value, '')[0] : [];
    const covers = coversOf(value, phones, names);
    return [key, covers.length > 0 ? applyCovers(value, covers).text : value];
  };
  const [source, target] = [pair.source, pair.target].map((side) =>
    side.meta ? { ...side, meta: Object.fromEntries(Object.entries(side.meta).map(masked)) } : side,
  );
  return { ...pair, source, target };
}

/**
 * Replaces personal details with `[EMAIL]`, `[PHONE]` and `[HANDLE]`. The id and the word links follow the new
 * text; `start` and `end` still give the stretch of the document.
 */
export function maskPair(given: MinedPair, names: readonly MaskName[]): MinedPair {
  if (names.length === 0) return given;
  const pair = withMaskedMeta(given, names);
  const texts = [pair.source.text, pair.target.text] as const;
  // A passage is masked sentence by sentence, so that it holds just what its sentence pairs would.
  const parts = pair.sentences?.map(({ source, target }) => [source, target]) ?? [
    texts.map(({ length }) => ({ start: 0, end: length })),
  ];
  const covers: Cover[][] = [[], []];
  for (const spans of parts) {
    const [source, target] = spans.map(({ start, end }, side) => texts[side].slice(start, end));
    findPhones(source, target).forEach((phones, side) => {
      const { start: origin } = spans[side];
      for (const { name, start, end } of coversOf(side === 0 ? source : target, phones, names))
        covers[side].push({ name, start: origin + start, end: origin + end });
    });
  }
  if (covers.every((side) => side.length === 0)) return pair;

  const [source, target] = texts.map((text, side) => applyCovers(text, covers[side]));
  const links = Array.from(pair.alignment.matchAll(/(\d+)-(\d+)/g), ([, i, j]) => [
    source.indexes[Number(i)],
    target.indexes[Number(j)],
  ]).filter((link) => link.every((index) => index >= 0));
  return {
    ...pair,
    id: pairId(source.text, target.text),
    alignment: [...new Set(links.map((link) => link.join('-')))].join(' '),
    flags: [...new Set([...(pair.flags ?? []), 'masked'])],
    source: { ...pair.source, text: source.text },
    target: { ...pair.target, text: target.text },
    ...(pair.sentences && {
      sentences: pair.sentences.map(({ source, target, score }) => ({
        source: moved(source, covers[0]),
        target: moved(target, covers[1]),
        score,
      })),
    }),
  };
}
