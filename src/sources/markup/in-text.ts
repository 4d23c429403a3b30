import { decodeHTMLStrict } from 'entities';
import type { InputDocument, Mark } from '../../records/document.js';
import { linearise } from '../html/linearise.js';
import { escapeStrayTags, hasBlocks, hasEscapedHtml, hasHtml, hasMarkdown, KEPT_BREAK } from './signs.js';

function rendered(html: string): { text: string; marks: Mark[] } {
  const { text, marks } = linearise(html);
  return { text: text.replaceAll(KEPT_BREAK, '\n'), marks };
}

/** Text with only inline tags still parts its paragraphs by line breaks. */
export function fromTags(text: string): { text: string; marks?: Mark[] } {
  const html = hasEscapedHtml(text) && !hasHtml(text) ? decodeHTMLStrict(text) : text;
  if (!hasHtml(html)) return { text: decodeHTMLStrict(text) };
  const safe = escapeStrayTags(html);
  return rendered(
    hasBlocks(html) ? safe : safe.replace(/<[^<>]*>|\r?\n/g, (found) => (found[0] === '<' ? found : KEPT_BREAK)),
  );
}

/** Entities as corpora damage them: escaped again, spaced out by a tokeniser, or with no semicolon. */
function withWholeEntities(text: string): string {
  return text
    .replace(/&(?:amp;)+(?=#?\w+;)/g, '&')
    .replace(/&(?:amp;)? ?(?:(quot|apos|amp|lt|gt|nbsp)|(#) ?(\d{2,5})) ?;/g, '&$1$2$3;')
    .replace(/&(?:[a-zA-Z](?:acute|grave|tilde|uml|circ|cedil)|nbsp|(?:quot|amp|#\d{2,5})\b)(?![;=])/g, '$&;');
}

/** A title or a sentence without its tags, soft hyphens and entities, such as the `&apos;` that Moses's tokeniser writes. */
export function plainLine(text: string): string {
  if (!/[<&\xad]/.test(text)) return text;
  return fromTags(withWholeEntities(text))
    .text.replace(/[\t\r\n]+/g, ' ')
    .replaceAll('\xad', '');
}

/** A document with the HTML or Markdown in its `text`, `title` and `sentences` rendered. A whole page becomes `html`. */
export async function withoutMarkup(input: InputDocument): Promise<InputDocument> {
  const { text = '', title, sentences, kind, marks } = input;
  const plain = { ...input, title: title && plainLine(title), sentences: sentences?.map(plainLine) };
  // Marks count in the text as it is.
  if (marks?.length || text === '') return plain;
  if (/^\s*<(?:!doctype html|html)/i.test(text) || (kind === 'page' && hasHtml(text) && hasBlocks(text)))
    return { ...plain, text: undefined, html: text };
  const isMarkdown = kind !== 'post' && hasMarkdown(text) && !hasBlocks(text);
  return {
    ...plain,
    ...(isMarkdown ? rendered((await import('./markdown.js')).htmlOfMarkdown(text)) : fromTags(text)),
  };
}
