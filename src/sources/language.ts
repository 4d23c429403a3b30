import type { InputDocument } from '../records/document.js';
import { languageDetector } from '../text/language.js';
import { withoutAddresses } from '../text/post-text.js';
import { languageInUrl } from '../text/url-language.js';

const { detect, contradicts } = languageDetector;
const SAMPLED_PARAGRAPHS = 12;
const LEAST_PARAGRAPH_CHARS = 50;
const ENGLISH_MAJORITY = 5;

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
  return (
    detect(
      withoutAddresses(sample.slice(0, 5000)),
      claimed && !languages.includes(claimed) ? [...languages, claimed] : languages,
    ) ?? claimed
  );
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
    const found = detect(paragraph.slice(0, 160), claimed ? [claimed] : languages);
    if (found && found === claimed) return claimed;
    chars.set(found, (chars.get(found) ?? 0) + paragraph.length);
  }
  chars.delete(undefined);
  // What a translator left undone is nearly always English, so English needs a large majority.
  if (chars.has('en')) chars.set('en', chars.get('en')! / ENGLISH_MAJORITY);
  if (chars.size > 0) return [...chars].sort((a, b) => b[1] - a[1])[0][0];
  const other = languages.find((candidate) => candidate !== claimed) ?? '';
  return claimed && !contradicts(text, claimed, other) ? claimed : detect(text, expected);
}
