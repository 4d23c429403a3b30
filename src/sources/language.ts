import type { InputDocument } from '../records/document.js';
import { isInOtherScript, isMislabelled, isPlainlyIn, languageDetector, type Vocabulary } from '../text/language.js';
import { baseLanguage, languageName } from '../text/language-tag.js';
import { matchLanguage } from '../text/language/match.js';
import { withoutAddresses } from '../text/post-text.js';
import { languagesInUrl, tagInUrl } from '../text/url-language.js';

const { detect, contradicts } = languageDetector;
const SAMPLED_PARAGRAPHS = 12;
const LEAST_PARAGRAPH_CHARS = 50;
const ENGLISH_MAJORITY = 5;

/** What a feed, page or service claims, unless that is no language at all, like "Content-Language: utf-8". */
function claimOf(meta: InputDocument['meta']): string | undefined {
  const tag = meta?.claimedLanguage ?? '';
  return languageName(tag) ? tag : undefined;
}

const withClaim = (languages: string[], claimed?: string): string[] =>
  claimed && !languages.some((lang) => baseLanguage(lang) === baseLanguage(claimed))
    ? [...languages, claimed]
    : languages;

/**
 * The language of a document, as `languages` names it if it is one of them. The user's word is final, except for a page,
 * whose labels are so often wrong, and for text that is plainly in another, as when a feed of one language also prints another.
 */
export function languageOf(
  input: InputDocument,
  text: string,
  languages: string[],
  vocabulary?: Vocabulary,
): string | undefined {
  const claimed = claimOf(input.meta);
  const sample = text.length < 200 && input.title ? `${input.title}\n${text}` : text;
  const isWrong = (lang: string): boolean => isInOtherScript(sample, lang) || isMislabelled(text, lang);
  const found =
    input.kind === 'page'
      ? pageLanguage(input, text, languages, vocabulary)
      : ((input.lang && !isWrong(input.lang) ? input.lang : undefined) ??
        (claimed && isPlainlyIn(sample, claimed, languages) ? claimed : undefined) ??
        detect(withoutAddresses(sample.slice(0, 5000)), withClaim(languages, claimed), vocabulary) ??
        claimed);
  if (found === undefined) return undefined;
  const lang = baseLanguage(found);
  if (!languages.some((tag) => tag.startsWith(`${lang}_`))) return lang;
  const said = [input.lang, tagInUrl(input.url ?? '', lang), claimed].find((tag) => tag?.startsWith(`${lang}_`));
  return matchLanguage(said ?? lang, languages, sample);
}

/**
 * A half-translated page is still its language's page: the claim of its address or markup stands if any long paragraph
 * bears it out. Otherwise most of the text decides, so an untranslated copy never pairs with its original.
 */
function pageLanguage(
  { lang, url, meta }: InputDocument,
  text: string,
  languages: string[],
  vocabulary?: Vocabulary,
): string | undefined {
  const named = languagesInUrl(url ?? '', languages);
  const claimed = lang ?? (named.length === 1 ? named[0] : claimOf(meta));
  const long = text.split('\n\n').filter((paragraph) => paragraph.length >= LEAST_PARAGRAPH_CHARS);
  const step = Math.max(1, long.length / SAMPLED_PARAGRAPHS);
  const chars = new Map<string | undefined, number>();
  for (let at = 0; at < long.length; at += step) {
    const paragraph = long[Math.floor(at)];
    const found = detect(paragraph.slice(0, 160), claimed ? [baseLanguage(claimed), claimed] : languages, vocabulary);
    if (claimed && found === baseLanguage(claimed)) return claimed;
    chars.set(found, (chars.get(found) ?? 0) + paragraph.length);
  }
  chars.delete(undefined);
  // What a translator left undone is nearly always English, so English needs a large majority.
  if (chars.has('en')) chars.set('en', chars.get('en')! / ENGLISH_MAJORITY);
  if (chars.size > 0) return [...chars].sort((a, b) => b[1] - a[1])[0][0];
  const other = languages.find((candidate) => candidate !== claimed) ?? '';
  return claimed && !contradicts(text, claimed, other)
    ? claimed
    : detect(text, withClaim(languages, claimed), vocabulary);
}
