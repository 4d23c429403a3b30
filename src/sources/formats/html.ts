import type { InputDocument } from '../../records/document.js';
import { languageInUrl } from '../../text/url-language.js';
import { withoutGaps } from '../fields/document.js';
import { limits } from '../limits.js';
import { wholeText, type TextFile } from '../text-file.js';
import type { ReadContext } from './format.js';
import { addressOf } from './mirror.js';

/**
 * A saved HTML file. It is a page, paired by address and aligned by structure, when it lies in a folder or its path
 * names a language; but news is rewritten rather than translated tag for tag, so a news story is an article.
 */
export async function* read(file: TextFile, context: ReadContext): AsyncGenerator<InputDocument> {
  const html = await wholeText(file, limits.documentChars);
  const url = addressOf(file);
  const isInSite = file.innerPath !== undefined || context.languages?.some((lang) => languageInUrl(url ?? '', lang));
  const kind = context.kind ?? (isInSite && !/"\w*NewsArticle"|article:published_time/.test(html) ? 'page' : 'article');
  if (kind === 'page') yield withoutGaps({ id: url, kind, url, html });
  else yield withoutGaps({ id: url && file.name, kind, html });
}
