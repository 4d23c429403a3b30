import type { InputDocument, Span } from '../records/document.js';
import { languageDetector } from '../text/language.js';
import { splitSentences } from '../text/sentences.js';
import { languageInUrl } from '../text/url-language.js';

const { detect, contradicts } = languageDetector;
const SAMPLED_PARAGRAPHS = 12;
const LEAST_PARAGRAPH_CHARS = 50;

let names: Intl.DisplayNames | undefined;

/** What a feed, page or service claims, unless that is no language at all, like "Content-Language: utf-8". */
function claimOf(meta: InputDocument['meta']): string | undefined {
  const code = meta?.claimedLanguage ?? '';
  names ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  return /^[a-z]{2,3}$/.test(code) && names.of(code) ? code : undefined;
}

/** The language of a document. The user's word is final, except for a page, whose labels are so often wrong. */
export function languageOf(input: InputDocument, text: string, languages: string[]): string | undefined {
  if (input.kind === 'page') return pageLanguage(input, text, languages);
  if (input.lang) return input.lang;
  const claimed = claimOf(input.meta);
  const sample = text.length < 200 && input.title ? `${input.title}\n${text}` : text;
  return detect(sample, claimed && !languages.includes(claimed) ? [...languages, claimed] : languages) ?? claimed;
}

/**
 * A half-translated page is still its language's page: the claim of its address or markup stands if any long paragraph
 * bears it out. Otherwise most of the text decides, so an untranslated copy never pairs with its original.
 */
function pageLanguage({ lang, url, meta }: InputDocument, text: string, languages: string[]): string | undefined {
  const named = languages.filter((candidate) => languageInUrl(url ?? '', candidate));
  const claimed = lang ?? (named.length === 1 ? named[0] : claimOf(meta));
  const expected = claimed && !languages.includes(claimed) ? [...languages, claimed] : languages;
  const long = text.split('\n\n').filter((paragraph) => paragraph.length >= LEAST_PARAGRAPH_CHARS);
  const step = Math.max(1, long.length / SAMPLED_PARAGRAPHS);
  const chars = new Map<string | undefined, number>();
  for (let at = 0; at < long.length; at += step) {
    const paragraph = long[Math.floor(at)];
    const found = detect(paragraph.slice(0, 300), claimed ? [claimed] : languages);
    if (found && found === claimed) return claimed;
    chars.set(found, (chars.get(found) ?? 0) + paragraph.length);
  }
  chars.delete(undefined);
  if (chars.size > 0) return [...chars].sort((a, b) => b[1] - a[1])[0][0];
  const other = languages.find((candidate) => candidate !== claimed) ?? '';
  return claimed && !contradicts(text, claimed, other) ? claimed : detect(text, expected);
}

/** What bilingual accounts put between the two versions: a slash, a bar, a dash, dots, a flag or a new line. */
const divider = /\s(?:\/+|\|+|[-–—•·*~=_]+)\s|\n|\p{Regional_Indicator}{2}|\s?\/\/+\s/gu;
const decoration = /(?:https?:\/\/|pic\.twitter\.com\/)\S+|[@#][\p{L}\p{N}_]+/gu;
const LEAST_LETTERS = 12;
const MAX_POST_CHARS = 5000;
const MAX_CUTS = 12;

/** The two halves of a post that says the same thing in two of the languages, or nothing. */
export function bilingualHalves(text: string, languages: string[]): (Span & { lang: string })[] {
  if (text.length > MAX_POST_CHARS) return [];
  const letters = (part: string): number => part.replace(decoration, '').match(/\p{L}/gu)?.length ?? 0;
  const total = letters(text);
  const cuts = [
    ...[...text.matchAll(divider)].map(({ 0: mark, index }) => ({ start: index, end: index + mark.length })),
    ...splitSentences(text, languages[0]).map(({ end }) => ({ start: end, end })),
  ]
    .map((cut) => ({ ...cut, before: letters(text.slice(0, cut.start)) }))
    // Chinese takes a third of the letters of English.
    .filter(
      ({ before }) =>
        Math.min(before, total - before) >= Math.max(LEAST_LETTERS / 2, total / 6) && total >= 2 * LEAST_LETTERS,
    )
    .sort((a, b) => Math.abs(2 * a.before - total) - Math.abs(2 * b.before - total))
    .slice(0, MAX_CUTS);
  const isAll = (part: string, lang: string, other: string): boolean =>
    splitSentences(part, lang).every(({ start, end }) => !contradicts(part.slice(start, end), lang, other));
  for (const cut of cuts) {
    const parts = [text.slice(0, cut.start), text.slice(cut.end)];
    const [first, second] = parts.map((part) => detect(part, languages) ?? '');
    // Where the most even cut finds one language, so would the others.
    if (first === second) break;
    if (!languages.includes(first) || !languages.includes(second)) continue;
    const differ = contradicts(parts[0], second, first) || contradicts(parts[1], first, second);
    if (!differ || !isAll(parts[0], first, second) || !isAll(parts[1], second, first)) continue;
    return [
      { start: 0, end: cut.start, lang: first },
      { start: cut.end, end: text.length, lang: second },
    ];
  }
  return [];
}
