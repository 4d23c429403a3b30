import { UsageError } from '../records/errors.js';
import type { LanguagePair } from '../records/pairs.js';
import { hasSeveralScripts, usualScript } from './scripts.js';

/** Codes that say "no language", and ones that `Intl` would replace with a less usual code. */
const UNKNOWN = new Set(['und', 'mul', 'zxx', 'mis', 'qme', 'qht', 'qam', 'qct', 'qst', 'art', 'xx']);
const PREFERRED: Record<string, string> = { fil: 'tl', nb: 'no', cn: 'zh', jp: 'ja', zlm: 'ms' };
/** `Intl.Locale` is too slow to ask once a document. */
const canonicals = new Map<string, string>();
let codesByName: Map<string, string> | undefined;

/** Every two-letter language under its English name and its own. */
function listNames(): Map<string, string> {
  const names = new Map<string, string>();
  const english = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  for (const code of letters.flatMap((first) => letters.map((second) => first + second))) {
    const name = english.of(code);
    if (name === undefined) continue;
    const native = new Intl.DisplayNames([code, 'en'], { type: 'language' }).of(code) ?? name;
    for (const each of [name, native]) if (!names.has(each.toLowerCase())) names.set(each.toLowerCase(), code);
  }
  return names;
}

/** `ES`, `spa`, `es_MX`, `Spanish` and `español` all give `es`; what names no language gives `undefined`. */
export function languageCode(tag: string): string | undefined {
  const lower = tag.trim().toLowerCase();
  if (lower === '') return undefined;
  const written = /^([a-z]{2,3})(?:[-_.@][\w.@-]*)?$/.exec(lower)?.[1];
  const code = written ?? (codesByName ??= listNames()).get(lower.replace(/\s*\(.*/, ''));
  if (code === undefined || UNKNOWN.has(code)) return undefined;
  let canonical = canonicals.get(code);
  if (canonical === undefined) canonicals.set(code, (canonical = new Intl.Locale(code).language));
  return PREFERRED[canonical] ?? canonical;
}

export interface TagParts {
  base: string;
  script?: string;
  region?: string;
}

/** The parts of a tag that `languageTag` gave. */
export function partsOfTag(tag: string): TagParts {
  const [base, ...subtags] = tag.split('_');
  return { base, script: subtags.find(({ length }) => length === 4), region: subtags.find(({ length }) => length < 4) };
}

const SCRIPT_NAMES: Record<string, string> = {
  traditional: 'hant',
  simplified: 'hans',
  latin: 'latn',
  cyrillic: 'cyrl',
};
const names = (type: 'language' | 'script' | 'region'): Intl.DisplayNames =>
  (displayNames[type] ??= new Intl.DisplayNames('en', { type, fallback: 'none' }));
const displayNames: Record<string, Intl.DisplayNames> = {};
const MOST_TAGS = 10_000;
const tags = new Map<string, string | undefined>();

function readTag(written: string): string | undefined {
  const base = languageCode(written);
  if (base === undefined) return undefined;
  const [, ...subtags] = written
    .toLowerCase()
    .replace(/[-_][a-z][-_].*/, '')
    .split(/[^a-z\d]+/);
  const named = subtags.map((subtag) => SCRIPT_NAMES[subtag] ?? subtag).find((subtag) => /^[a-z]{4}$/.test(subtag));
  const script = named && named[0].toUpperCase() + named.slice(1);
  const region = /^\w{2,3}(?:[-_][a-z]{4})?[-_]([a-z]{2}|\d{3})(?![a-z\d])/i.exec(written)?.[1].toUpperCase();
  const saysScript = script && names('script').of(script) && (hasSeveralScripts(base) || script !== usualScript(base));
  // mBART writes "no region" as XX.
  const saysRegion = region && region !== 'XX' && names('region').of(region);
  return [base, saysScript && script, saysRegion && region].filter(Boolean).join('_');
}

/**
 * A language with the script and region that the tag names: `zh-hant` gives `zh_Hant`, and `pt-br` gives `pt_BR`. A script
 * is left out where it is the only one in use, so `spa_Latn` gives `es`.
 */
export function languageTag(written: string): string | undefined {
  if (tags.size >= MOST_TAGS) tags.clear();
  if (!tags.has(written)) tags.set(written, readTag(written.trim()));
  return tags.get(written);
}

/** The English name of a language, or nothing for a code that CLDR lacks. */
export function languageName(tag: string): string | undefined {
  return /^[a-z]{2,3}(_\w+)?$/.test(tag) ? names('language').of(tag.replaceAll('_', '-')) : undefined;
}

const isHomeOf = (region: string, lang: string): boolean =>
  new Intl.Locale(`und-${region}`).maximize().language === languageCode(lang);

/** Whether parts that hyphens joined are one tag. In lower case, `pt-br` is, but `en-fr` is two languages. */
function isOneTag([lang, ...subtags]: string[]): boolean {
  const isRegion = (part: string): boolean => /^([A-Z]{2}|\d{3})$/.test(part) && lang !== lang.toUpperCase();
  const isSubtag = (part: string): boolean =>
    /^[a-z]{4}$/i.test(part) || isRegion(part) || (/^[a-z]{2}$/i.test(part) && isHomeOf(part, lang));
  return lang !== undefined && (lang === EVERY_LANGUAGE ? subtags.length === 0 : subtags.every(isSubtag));
}

/** Stands for each language that turns up, in a language pair or in a list of the languages being mined. */
export const EVERY_LANGUAGE = '*';

/** Whether a language is one of those being mined. */
export const isAmong = (languages: readonly string[], lang: string): boolean =>
  languages.includes(lang) || languages.includes(EVERY_LANGUAGE);

/** `es-en`, `zh_Hant-en`, `pt-BR-pt-PT`, `spa_Latn,eng_Latn`; and `*-en` where `mayBeEvery`. */
export function parseLanguagePair(written: string, mayBeEvery = false): LanguagePair {
  // ISO 639-3 has both words as codes, which `all_Latn` and `any_Latn` still name.
  const word = /(?<=^|[-,:])(all|any)(?=$|[-,:])/i.exec(written)?.[0];
  if (word)
    throw new UsageError(
      `"${word}" in ${written} is not a language code. For every language, mine and run take '*-en' or '*-*'.`,
    );
  const tagOf = (side: string): string | undefined =>
    mayBeEvery && side === EVERY_LANGUAGE ? side : languageTag(side);
  const parts = written.split('-');
  const cuts = parts.map((_, at) => [parts.slice(0, at), parts.slice(at)]).filter((cut) => cut.every(isOneTag));
  const readings = /[,:]/.test(written)
    ? [written.split(/[,:]/)]
    : cuts.map((cut) => cut.map((side) => side.join('-')));
  for (const reading of readings) {
    const [source, target] = reading.map(tagOf);
    if (reading.length === 2 && source && target && (source !== target || source === EVERY_LANGUAGE))
      return { source, target };
  }
  throw new UsageError(`"${written}" is not a language pair. Give two different language codes, such as es-en.`);
}

export function languagePairName({ source, target }: LanguagePair): string {
  return `${source}-${target}`;
}

/** `zh_Hant` gives `zh`. */
export function baseLanguage(lang: string): string {
  const cut = lang.indexOf('_');
  return cut < 0 ? lang : lang.slice(0, cut);
}

/** `Spanish (es)`. */
export const named = (lang: string): string => (languageName(lang) ? `${languageName(lang)} (${lang})` : lang);
