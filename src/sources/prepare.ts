import { createHash } from 'node:crypto';
import { isDeletion, preparedDeletion } from '../records/deletion.js';
import type { Document, InputDocument } from '../records/document.js';
import { InputError } from '../records/errors.js';
import { OPTED_OUT } from '../records/pairs.js';
import type { Count } from '../records/tally.js';
import { hostListOf, siteOf } from '../text/hosts.js';
import { baseLanguage } from '../text/language-tag.js';
import { matchLanguage } from '../text/language/match.js';
import { type KnowsWords, vocabularyOf } from '../text/language/vocabulary.js';
import { languageInUrl } from '../text/url-language.js';
import { parseDate } from './fields/dates.js';
import { checkSize, checkedLanguage, withoutGaps } from './fields/document.js';
import { languageOf } from './language.js';
import { hasMarkup } from './markup/signs.js';
import { bilingualHalves } from './posts/bilingual.js';

export { parseDocument } from './records.js';

export interface PrepareOptions {
  /** The languages being mined; detection prefers them in a close call. A document in another still comes out. */
  languages: string[];
  /** Counts the documents that give nothing, as `dropped.prepare.<reason>`. */
  count?: Count;
  /** Where the detector is unsure, the words that these models know decide. */
  models?: readonly KnowsWords[];
  /** Documents of these sites give nothing, so that they cannot take another's place as a partner. */
  excludedHosts?: readonly string[];
  /** Without it, a document whose publisher has opted out gives nothing, and is also counted as `opted-out.<host>`. */
  ignoreOptOuts?: boolean;
}

/**
 * Gives a document plain text, a language and an id. `text` is changed only if it holds markup, so offsets otherwise
 * count in the user's own text.
 * An empty document or a retweet gives nothing. A post in two languages gives two documents with one id and one text,
 * each with the start and end of its half in `meta.span`.
 */
export async function prepareDocument(
  given: InputDocument,
  { languages, count, models, excludedHosts, ignoreOptOuts }: PrepareOptions,
): Promise<Document[]> {
  if (isDeletion(given)) return [preparedDeletion(given)];
  const drop = (reason: string): [] => {
    count?.(`dropped.prepare.${reason}`);
    return [];
  };
  const hosts = hostListOf(excludedHosts);
  const refusal = (document: InputDocument): string | undefined => {
    if (hosts.holds(document)) return 'excluded-host';
    if (ignoreOptOuts || !document.meta?.optOut) return undefined;
    count?.(`${OPTED_OUT}.${siteOf({ url: document.url, doc: document.id ?? '' }) ?? 'no address'}`);
    return OPTED_OUT;
  };
  let refused = refusal(given);
  if (refused) return drop(refused);
  if ((given.text ?? given.html ?? given.sentences) === undefined)
    throw new InputError('it has no text, html or sentences');
  checkSize(given);
  const plain = hasMarkup(given) ? await (await import('./markup/in-text.js')).withoutMarkup(given) : given;
  const needsHtml = plain.html && !plain.sentences?.length && !plain.text?.trim();
  const converted = needsHtml ? await (await import('./html/from-html.js')).fromHtml(plain) : plain;
  const input = { ...converted, lang: checkedLanguage(given.lang) };
  const presplit = (input.sentences?.length ?? 0) > 0;
  const text = presplit ? input.sentences!.map((line) => line.replace(/[\r\n]/g, ' ')).join('\n') : (input.text ?? '');
  // A page may name its own address, and opt out in its head.
  if ((refused = refusal(input))) return drop(refused);
  if (text.trim() === '' && !input.title) return drop('empty');
  if (input.kind === 'post' && /^RT @\w+:/.test(text)) return drop('repost');
  // A crawled article in a language's section may be half translated, as a page may.
  const isInSection =
    given.kind === 'page' && languages.some((tag) => languageInUrl(input.url ?? '', baseLanguage(tag)));
  const lang = languageOf(
    isInSection ? { ...input, kind: 'page' } : input,
    text,
    languages,
    models && vocabularyOf(models),
  );
  if (lang === undefined) return drop('no-language');
  const publishedAt = input.publishedAt ? parseDate(input.publishedAt) : undefined;
  const meta = input.meta?.alternates
    ? { ...input.meta, alternates: alternatesFor(input.meta.alternates, languages) }
    : input.meta;
  const document: Document = withoutGaps({
    id: input.id || input.url || contentId([lang, publishedAt, input.author, input.link, input.title, text]),
    kind: input.kind ?? 'article',
    lang,
    publishedAt,
    title: input.title || undefined,
    text,
    presplit: presplit || undefined,
    url: input.url || undefined,
    author: input.author || undefined,
    link: input.link || undefined,
    marks: input.marks?.length ? input.marks : undefined,
    meta: meta && Object.keys(meta).length > 0 ? meta : undefined,
  });
  const halves =
    document.kind === 'post' && !presplit ? bilingualHalves(text, [...new Set(languages.map(baseLanguage))]) : [];
  if (halves.length === 0) return [document];
  return halves.map(({ lang, start, end }) => ({
    ...document,
    lang: matchLanguage(lang, languages, text.slice(start, end)),
    meta: { ...document.meta, span: `${start} ${end}` },
  }));
}

/** Lines of `lang url`, with each language as `languages` names it. */
function alternatesFor(alternates: string, languages: string[]): string {
  return alternates.replace(/^\w+(?= )/gm, (tag) => matchLanguage(tag, languages));
}

function contentId(parts: (string | undefined)[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 16);
}
