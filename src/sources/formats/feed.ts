import { decodeHTMLStrict, escapeText } from 'entities';
import type { InputDocument } from '../../records/document.js';
import { languageTag } from '../../text/language-tag.js';
import { dateOrNothing } from '../fields/dates.js';
import { withoutGaps } from '../fields/document.js';
import { linearise } from '../html/linearise.js';
import { optOutOfField } from '../opt-outs/signals.js';
import type { TextFile } from '../text-file.js';
import { childrenNamed, childText, textOf, xmlElements, type XmlElement } from '../xml.js';

/** A licence before a bare notice of copyright. */
const LICENSES = ['creativecommons:license', 'dcterms:license', 'dc:rights', 'rights', 'copyright'];
const WANTED = [
  'item',
  'entry',
  'atom:entry',
  'language',
  'dc:language',
  'link',
  'atom:link',
  'atom10:link',
  'a10:link',
  'xhtml:meta',
  ...LICENSES,
];

interface Feed {
  lang?: string;
  base?: string;
  optOut?: string;
  license?: string;
}

export const read = (file: TextFile): AsyncGenerator<InputDocument> => feedEntries(file);

/**
 * RSS 0.9 to 2.0, RDF and Atom. The text is the entry's own; only the live poller fetches the article behind it, and
 * the page of older entries (RFC 5005) whose address `onNext` is told.
 */
export async function* feedEntries(file: TextFile, onNext?: (url: string) => void): AsyncGenerator<InputDocument> {
  const ids = new Set<string>();
  const feed: Feed = { base: URL.canParse(file.name) ? file.name : undefined };
  for await (const element of xmlElements(file.text, WANTED, ['channel'])) {
    const { name, attributes } = element;
    if (name.endsWith('language')) feed.lang = textOf(element).trim();
    else if (LICENSES.includes(name))
      feed.license = (name.endsWith('license') ? undefined : feed.license) ?? (textOf(element).trim() || undefined);
    else if (name.endsWith('meta')) feed.optOut ??= optOutOfField(attributes.name ?? '', attributes.content ?? '');
    else if (name.endsWith('link')) {
      const next =
        /^(next|prev-archive)$/.test(attributes.rel) && absolute(attributes.href, baseOf(element, feed.base));
      if (next) onNext?.(next);
    } else if (!/(item|entry)$/.test(name)) {
      Object.assign(feed, { lang: attributes['xml:lang'] ?? feed.lang, base: baseOf(element, feed.base) });
    } else {
      const document = documentOf(element, feed, file.name);
      // Some feeds give every entry the site's front page as its link.
      if (document.id && ids.has(document.id)) document.id += `#${document.title ?? document.publishedAt ?? ids.size}`;
      if (document.id) ids.add(document.id);
      yield document;
    }
  }
}

function absolute(href: string | undefined, base: string | undefined): string | undefined {
  return href ? URL.parse(href, base)?.href : undefined;
}

/** An xml:base may itself be relative to that of the element around it. */
const baseOf = ({ attributes }: XmlElement, outer: string | undefined): string | undefined =>
  absolute(attributes['xml:base'], outer) ?? outer;

/** The entry's own address, and those of its translations as lines of `lang url`. */
function linksOf(entry: XmlElement, feed: Feed): { url?: string; alternates?: string } {
  const base = baseOf(entry, feed.base);
  const links = [...childrenNamed(entry, 'feedburner:origlink'), ...childrenNamed(entry, 'link')].flatMap((link) => {
    const { rel = 'alternate', href, hreflang = '', type = 'text/html' } = link.attributes;
    const written = textOf(link).trim();
    const url = written || /(^|\/)alternate$/.test(rel) ? absolute(written || href, baseOf(link, base)) : undefined;
    return url ? { url, isRss: written !== '', isPage: /html/.test(type), lang: languageTag(hreflang) } : [];
  });
  const own = languageTag(entry.attributes['xml:lang'] ?? feed.lang ?? '');
  const pages = links.filter(({ isPage }) => isPage);
  const best =
    links.find(({ isRss }) => isRss) ?? pages.find(({ lang }) => !lang || lang === own) ?? pages[0] ?? links[0];
  const alternates = pages
    .filter((link) => link.lang && link.url !== best.url)
    .map(({ lang, url }) => `${lang} ${url}`);
  return { url: best?.url, alternates: alternates.join('\n') || undefined };
}

function documentOf(entry: XmlElement, feed: Feed, feedName: string): InputDocument {
  for (const child of entry.children)
    if (typeof child !== 'string') child.name = child.name.replace(/^atom:|^(atom10|a10):(?=link)/, '');
  const guid = childText(entry, 'guid', 'id') ?? entry.attributes['rdf:about'];
  const { url = /^https?:/.test(guid ?? '') ? guid : undefined, alternates } = linksOf(entry, feed);
  const title = plainTitle(childrenNamed(entry, 'title')[0]) || undefined;
  const bodies = ['content:encoded', 'content', 'yandex:full-text', 'description', 'summary', 'dc:description'];
  const body = bodies
    .map((name) => htmlOf(childrenNamed(entry, name)[0], entry.name !== 'item'))
    .find((html) => html.trim());
  const author = childrenNamed(entry, 'author')[0];
  const claimedLanguage = languageTag(
    entry.attributes['xml:lang'] ?? childText(entry, 'dc:language') ?? feed.lang ?? '',
  );
  return withoutGaps({
    // A guid outlives a change of address, but one like "17" is unique only inside its feed.
    id:
      guid === undefined
        ? url
        : /^[a-z]+:/.test(guid)
          ? guid
          : `${URL.canParse(url ?? '') ? new URL(url!).origin : feedName}#${guid}`,
    url,
    title,
    text: linearise(body ?? '').text || (title ?? ''),
    author: (author && childText(author, 'name')) ?? childText(entry, 'dc:creator', 'author'),
    publishedAt: dateOrNothing(childText(entry, 'pubdate', 'published', 'dc:date', 'issued', 'updated', 'modified')),
    meta: withoutGaps({
      claimedLanguage,
      updatedAt: childText(entry, 'updated', 'dcterms:modified'),
      alternates,
      optOut: feed.optOut,
      license: childText(entry, ...LICENSES) ?? feed.license,
    }) as Record<string, string>,
  });
}

function plainTitle(title: XmlElement | undefined): string {
  const text = textOf(title);
  const isMarkup = title?.attributes.type === 'html' || /<\/\w+>/.test(text);
  return (isMarkup ? linearise(text).text : decodeHTMLStrict(text)).replace(/\s+/g, ' ').trim();
}

/** RSS bodies are escaped HTML; Atom's are plain text unless their type says otherwise (RFC 4287, 3.1). */
function htmlOf(element: XmlElement | undefined, isAtom: boolean): string {
  if (!element) return '';
  const markup = (node: XmlElement | string): string =>
    typeof node === 'string' ? escapeText(node) : `<${node.name}>${node.children.map(markup).join('')}</${node.name}>`;
  if (element.children.some((child) => typeof child !== 'string')) return element.children.map(markup).join('');
  const text = textOf(element);
  const isPlain = isAtom && !/html/.test(element.attributes.type ?? '') && !/<\/\w+>/.test(text);
  return isPlain ? escapeText(text).replace(/\n\s*\n/g, '<p>') : text;
}
