import type { InputDocument } from '../../records/document.js';
import { baseLanguage, EVERY_LANGUAGE, languageCode } from '../../text/language-tag.js';
import { languagesInUrl } from '../../text/url-language.js';
import { withoutGaps } from '../fields/document.js';
import { limits } from '../limits.js';
import { wholeText, type TextFile } from '../text-file.js';
import type { ReadContext } from './format.js';
import { addressOf } from './mirror.js';

/** The languages that a page names a version of itself in. */
function alternateLanguages(html: string): Set<string | undefined> {
  const links = html.match(/<link\s[^<>]{0,2000}>/gi) ?? [];
  return new Set(links.flatMap((link) => languageCode(/\shreflang\s?=\s?["']?([\w-]+)/i.exec(link)?.[1] ?? '') ?? []));
}

function namesTranslation(html: string, languages: string[] = []): boolean {
  const own = languageCode(/<html\s[^<>]{0,500}?\blang=["']?([\w-]+)/i.exec(html)?.[1] ?? '');
  const named = alternateLanguages(html);
  if (languages.includes(EVERY_LANGUAGE)) return [...named].some((lang) => lang !== own);
  const bases = languages.map(baseLanguage);
  const others = bases.filter((lang, at) => lang !== own || bases.indexOf(lang) < at);
  return others.some((lang) => named.has(lang));
}

/**
 * A saved HTML file. It is a page, paired by address and aligned by structure, when it names its translation by hreflang.
 * One that lies in a folder or has a language in its path is a page unless it proves a dated article.
 */
export async function* read(file: TextFile, context: ReadContext): AsyncGenerator<InputDocument> {
  const html = await wholeText(file, limits.documentChars);
  const url = addressOf(file);
  const isInSite = file.innerPath !== undefined || languagesInUrl(url ?? '', context.languages ?? []).length > 0;
  const kind = context.kind ?? (url && namesTranslation(html, context.languages) ? 'page' : undefined);
  if (kind === 'page') yield withoutGaps({ id: url, kind, url, html });
  else if (!kind && isInSite) yield withoutGaps({ id: url, kind: 'page', url, html, meta: { mayBeArticle: 'true' } });
  else yield withoutGaps({ id: url && file.name, kind: kind ?? 'article', html });
}
