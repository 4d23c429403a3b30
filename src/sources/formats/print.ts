import type { InputDocument } from '../../records/document.js';
import { languageDetector } from '../../text/language.js';
import { baseLanguage, EVERY_LANGUAGE } from '../../text/language-tag.js';
import { areTwins } from '../../text/language/twins.js';
import { languagesInUrl, neutralUrls } from '../../text/url-language.js';
import { wholeBytes } from '../bytes/files.js';
import { withoutGaps } from '../fields/document.js';
import { limits } from '../limits.js';
import type { TextFile } from '../text-file.js';
import type { ReadContext } from './format.js';
import { addressOf } from './mirror.js';

/** Chinese takes about a third of the characters that English does. */
const LEAST_HALF = 0.18;

/** Equal for `report.es.pdf` and `report.en.pdf`, and for `/es/report.pdf` and `/report.pdf`. */
function linkOf(url: string, languages: string[] = []): string {
  const named = languagesInUrl(url, languages);
  return `file:${named.length === 1 ? neutralUrls(url, named[0])[1] : neutralUrls(url, 'und')[0]}`;
}

/** Each language's paragraphs, if the text has both of those being mined in like amounts and its address names neither. */
function halvesOf(text: string, url = '', languages: string[] = []): { lang: string; text: string }[] | undefined {
  const named = [...new Set(languages.map(baseLanguage))];
  const isAny = named.includes(EVERY_LANGUAGE);
  if ((named.length !== 2 && !isAny) || languagesInUrl(url, named).length > 0) return undefined;
  const paragraphs = text.split('\n\n');
  const found = paragraphs.map((paragraph) => languageDetector.detect(paragraph.slice(0, 200), named));
  const bases = isAny ? [...new Set(found)].filter((lang) => lang !== undefined) : named;
  const halves = bases.map((lang) => ({ lang, text: paragraphs.filter((_, at) => found[at] === lang).join('\n\n') }));
  const large = halves.filter((half) => half.text.length > LEAST_HALF * text.length);
  return large.length === 2 && !areTwins(large[0].lang, large[1].lang) ? large : undefined;
}

/**
 * A PDF or Word file is one undated document. It pairs with its namesake in the other language, or else by content. One
 * in both languages is two documents, which pair with each other.
 */
export async function printedDocuments(
  bytes: Buffer,
  origin: string,
  url: string | undefined,
  context: ReadContext,
): Promise<InputDocument[]> {
  const text =
    bytes.toString('latin1', 0, 2) === 'PK'
      ? await (await import('../markup/office.js')).officeText(bytes)
      : await (await import('../pdf/pdf-text.js')).pdfText(bytes, (reason) => context.report({ origin, reason }));
  const isOnline = url?.startsWith('http');
  const document = withoutGaps({
    id: isOnline || context.kind === 'page' ? url : url && origin,
    kind: context.kind,
    text,
    url: isOnline || context.kind === 'page' ? url : undefined,
    link: url && linkOf(isOnline ? url : origin, context.languages),
  });
  const halves = halvesOf(text, isOnline ? url : origin, context.languages);
  return halves?.map((half) => ({ ...document, ...half, link: document.link ?? `file:${origin}` })) ?? [document];
}

export async function* read(file: TextFile, context: ReadContext): AsyncGenerator<InputDocument> {
  yield* await printedDocuments(
    await wholeBytes(file.reader, 'the file', limits.binaryBytes),
    file.name,
    addressOf(file),
    context,
  );
}
