import type { InputDocument } from '../../records/document.js';
import { baseLanguage, EVERY_LANGUAGE, languageCode } from '../../text/language-tag.js';
import { matchLanguage } from '../../text/language/match.js';
import { isFrontPage } from '../../text/url-language.js';
import { withoutGaps } from '../fields/document.js';
import { webAddress } from './listings/listing.js';
import { articleOf } from './seen-entries.js';

/** An entry for each of the other mined languages that an article's hreflang names. Each names the article in turn. */
export function translationsOf({ url, lang, meta }: InputDocument, mined: string[]): InputDocument[] {
  const alternates = (meta?.alternates?.split('\n') ?? []).flatMap((line) => {
    const [tag, href] = [line.split(' ')[0], webAddress(line.split(' ')[1])];
    return href ? { tag, href, isItself: articleOf(href) === articleOf(url!) } : [];
  });
  const own = alternates.find(({ isItself }) => isItself)?.tag ?? lang ?? meta?.claimedLanguage;
  const every = alternates.flatMap(({ tag }) => languageCode(tag) ?? []);
  const languages = [...new Set(mined.flatMap((lang) => (lang === EVERY_LANGUAGE ? every : lang)))];
  return languages.flatMap((wanted) => {
    if (own && matchLanguage(own, languages) === wanted) return [];
    // A site that has no translation of an article often names its front page in that language.
    const fitting = alternates.filter(
      ({ tag, href, isItself }) => !isItself && matchLanguage(tag, languages) === wanted && !isFrontPage(href, tag),
    );
    const chosen =
      fitting.find(({ tag }) => tag === wanted) ?? fitting.find(({ tag }) => tag === baseLanguage(tag)) ?? fitting[0];
    if (!chosen) return [];
    const facts = withoutGaps({ claimedLanguage: chosen.tag, alternates: own && `${own} ${url}` });
    return { id: chosen.href, url: chosen.href, meta: facts as Record<string, string> };
  });
}
