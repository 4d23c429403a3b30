import { baseLanguage, EVERY_LANGUAGE, languageName, languageCode, languageTag } from './language-tag.js';

const MAX_URL_CHARS = 2000;
const MAX_MARKERS = 4;
/** Query keys and folders that only introduce a language, and words that only say "the default page". */
const introducer = /^(lang|language|langue|idioma|sprache|locale|lng|lg|hl|l|setlang)$/;
const filler = /^(www\d?|index|default|html?|php|aspx?|com|org|net)$/;
const tracking = /^(utm_\w+|fbclid|gclid|phpsessid|jsessionid)=/;

const fold = (text: string): string =>
  text
    .normalize('NFD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '');

interface Spellings {
  names: Set<string>;
  /** Signs too short or too common to mean the language alone: `page_f.htm`, `/us/`. */
  weak: Set<string>;
}
const spellingsByLanguage = new Map<string, Spellings>();

/** There are only so many words of three letters, and asking `Intl` about one is slow. */
const codes = new Map<string, string | undefined>();

function codeOf(word: string): string | undefined {
  if (!codes.has(word) && /^[a-z]{3}$/.test(word)) codes.set(word, languageCode(word));
  return codes.get(word);
}

function spellingsOf(lang: string): Spellings {
  let spellings = spellingsByLanguage.get(lang);
  if (!spellings) {
    const names = ['en', lang, 'fr', 'es', 'de'].map((locale) =>
      fold(new Intl.DisplayNames([locale, 'en'], { type: 'language' }).of(lang) ?? lang),
    );
    const country = new Intl.Locale(lang).maximize().region?.toLowerCase() ?? lang;
    const short = names.slice(0, 2).flatMap((name) => [name[0], name.slice(0, 2), name.slice(0, 3)]);
    spellings = {
      names: new Set([lang, ...names]),
      weak: new Set([country, ...short, ...(lang === 'en' ? ['uk', 'gb'] : [])]),
    };
    spellingsByLanguage.set(lang, spellings);
  }
  return spellings;
}

/** An address as lower-case words, each with the separator before it. Query parameters are sorted. */
function wordsOf(url: string): { word: string; after: string }[] {
  const [path, query = ''] = url
    .slice(0, MAX_URL_CHARS)
    .replace(/^\w+:\/\/|#.*/g, '')
    .split(/\?(.*)/);
  let text = [
    path,
    ...query
      .split('&')
      .filter((part) => !tracking.test(part))
      .sort(),
  ].join('&');
  try {
    text = decodeURIComponent(text);
  } catch {
    // A legacy code page's escapes stay as they are, alike on both sides.
  }
  return [...fold(text).matchAll(/([^\p{L}\p{M}\p{N}]*)([\p{L}\p{M}]+|\p{N}+)/gu)].map(([, after, word]) => ({
    word,
    after,
  }));
}

interface Marker {
  start: number;
  end: number;
  isStrong: boolean;
}

function markersIn(words: ReturnType<typeof wordsOf>, tag: string): Marker[] {
  const lang = baseLanguage(tag);
  const { names, weak } = spellingsOf(lang);
  const markers: Marker[] = [];
  for (let i = 0; i < words.length; i++) {
    const { word, after } = words[i];
    const isName = names.has(word) || (word.length === 3 && codeOf(word) === lang);
    if (!isName && !weak.has(word)) continue;
    const start = i > 0 && introducer.test(words[i - 1].word) ? i - 1 : i;
    const subtag = (): boolean =>
      /^[-_]$/.test(words[i + 1]?.after ?? '') && /^([a-z]{2}|\d{3}|han[st]|latn|cyrl)$/.test(words[i + 1].word);
    while (isName && subtag()) i++;
    // "en" and "de" are also words, as in /vida-en-madrid; a marker touches an end of its part of the address.
    const isInside = i > 0 && /^-?$/.test(after) && words[i + 1]?.after === after;
    if (!isInside) markers.push({ start, end: i + 1, isStrong: isName });
  }
  return markers;
}

/** Whether a host, path, file name or query names the language, by code or by its English or native name. */
export function languageInUrl(url: string, lang: string): boolean {
  return markersIn(wordsOf(url), lang).some(({ isStrong }) => isStrong);
}

/** Those of `languages` that an address names. For every language, it must have a two-letter code between slashes or dots. */
export function languagesInUrl(url: string, languages: readonly string[]): string[] {
  const codes = (): string[] =>
    (url.replace(/^\w+:\/\/([^./]*)[^/]*/, '/$1').match(/(?<=[/._=])[a-z]{2}(?=[/.&]|[-_]\w{2,4}\/)/g) ?? []).filter(
      languageName,
    );
  const candidates = languages.flatMap((lang) => (lang === EVERY_LANGUAGE ? codes() : baseLanguage(lang)));
  return [...new Set(candidates)].filter((lang) => languageInUrl(url, lang));
}

/** Whether an address says no more than its site and its language, as `https://es.news.example/` and `/es/index.html` do. */
export function isFrontPage(url: string, lang: string): boolean {
  return neutralUrls(url.replace(/^\w+:\/\/[^/?#]*/, ''), lang).includes('');
}

/** The language with the script or region that the address gives it, as `/pt-br/` does. */
export function tagInUrl(url: string, lang: string): string | undefined {
  const words = wordsOf(url);
  const marker = markersIn(words, lang).find(({ start, end, isStrong }) => isStrong && end - start > 1);
  const written = marker && words.slice(marker.start, marker.end).filter(({ word }) => !introducer.test(word));
  return written && languageTag(written.map(({ word }) => word).join('-'));
}

/**
 * The address of a page in `lang` with its language taken out (Smith 2013, 3.1.1), in each way that can be done. The
 * marker is removed rather than replaced by `*`, so that `/es/about` meets a default language's `/about`.
 * The first is the address with nothing taken out.
 */
export function neutralUrls(url: string, lang: string): string[] {
  const words = wordsOf(url);
  const markers = markersIn(words, lang);
  const without = (removed: Marker[]): string =>
    words
      .filter(({ word }, i) => !filler.test(word) && !removed.some(({ start, end }) => i >= start && i < end))
      .map(({ word }) => word)
      .join('/');
  const strong = markers.filter(({ isStrong }) => isStrong);
  const singles = [...strong, ...markers.filter(({ isStrong }) => !isStrong)].slice(0, MAX_MARKERS);
  return [...new Set([[], strong, markers, ...singles.map((marker) => [marker])].map(without))];
}
