import type { LanguagePair } from '../../records/pairs.js';
import { formatCount } from '../../text/format-count.js';
import {
  named,
  baseLanguage,
  EVERY_LANGUAGE,
  languageCode,
  languageName,
  parseLanguagePair,
} from '../../text/language-tag.js';
import { usualScript } from '../../text/scripts.js';

export const warn = (message: string): void => void process.stderr.write(`paramine: warning: ${message}\n`);

/** People take a code from a language's English name, as in `sp`, or from its country, as in `gr`. */
function meantBy(code: string): string[] {
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  const codes = letters.flatMap((first) => letters.map((second) => first + second));
  const byName = codes.filter(
    (lang) => languageCode(lang) === lang && languageName(lang)?.toLowerCase().startsWith(code),
  );
  const isCountry =
    code.length === 2 && new Intl.DisplayNames('en', { type: 'region', fallback: 'none' }).of(code.toUpperCase());
  const byCountry = isCountry ? [new Intl.Locale(`und-${code}`).maximize().language] : [];
  return [...new Set([...byName.slice(0, 3), ...byCountry])];
}

/** The value of `--langs`. A code that names no language may be the user's own, so it is only warned of. */
export function languagePairOf(flag: string, mayBeEvery = false): LanguagePair {
  const languages = parseLanguagePair(flag, mayBeEvery);
  for (const code of [languages.source, languages.target].map(baseLanguage)) {
    if (code === EVERY_LANGUAGE || languageName(code) || usualScript(code)) continue;
    const meant = meantBy(code).map(named).join(' or ');
    warn(`"${code}" in --langs ${flag} is not a known language code.${meant && ` Did you mean ${meant}?`}`);
  }
  return languages;
}

const MOST_LANGUAGES_SHOWN = 8;

/** Why nothing can pair, if a language had no document at all. */
export function missingLanguages(
  seen: ReadonlyMap<string, number>,
  { source, target }: LanguagePair,
): string | undefined {
  const missing = [source, target].filter((lang) => !seen.has(lang));
  if (missing.length === 0 || seen.size === 0) return undefined;
  const counts = [...seen]
    .sort((a, b) => b[1] - a[1])
    .map(([lang, count]) => `${formatCount(count)} in ${named(lang)}`);
  const rest = counts.length > MOST_LANGUAGES_SHOWN ? ', and others' : '';
  return (
    `No document is in ${missing.map(named).join(' or ')}. The input has ${counts.slice(0, MOST_LANGUAGES_SHOWN).join(', ')}${rest}. ` +
    'Add the missing files, or check the language pair.'
  );
}
