import { languageTag } from '../../text/language-tag.js';
import { type Fields, isFields } from '../fields/document.js';
import { optOutOfField } from '../opt-outs/signals.js';
import { decodedValue, type Element } from './elements.js';

/** A date that the markup gives. With no `value`, it is the element's text. */
export interface StatedDate {
  /** `published` is the story's own; `dated` does not say what happened then, or to what. */
  kind: 'published' | 'dated' | 'modified';
  value?: string;
  /** Where it stands, if in the body: it may then be a teaser's or a video's. */
  element?: Element;
}

/** What a page says about itself. */
export interface PageFacts {
  /** The `title` element, and the headlines that it gives to search engines and networks. */
  title?: string;
  titles: string[];
  summaries: string[];
  /** The whole story, from JSON-LD. */
  body?: string;
  lang?: string;
  canonicalUrl?: string;
  baseUrl?: string;
  dates: StatedDate[];
  author?: string;
  /** Its other language versions, from hreflang: a language code and an address, perhaps relative. */
  alternates: [lang: string, href: string][];
  machineTranslated?: boolean;
  optOut?: string;
  license?: string;
  /** The version that hreflang names as `x-default`. */
  defaultUrl?: string;
  /** It calls itself an article. */
  isArticle?: boolean;
}

const [MAX_ALTERNATES, MAX_DATES] = [300, 300];
const PUBLISHED =
  /publi(?:sh|cat)[a-z]*[._:-]?(?:date|time|at|on)|pub[._-]?(?:date|time)|date[._:-]?(?:publi|issued)|[._:-](?:issued|published)$|^published$/;
const DATED =
  /(?:^|[._:-])(?:p?date|created|p?time|timestamp|available)$|date[._-]?created|creat[a-z]*[._-]?(?:date|time|at)|(?:display|release|post|article|content)[._-]?date/;
const MODIFIED = /modif|updated|revis|lastmod|utime/;
/** Left by translation proxies and plug-ins, and by browsers that saved a page they had translated. */
const translatorClasses = /(^|\s)translated-(ltr|rtl)(\s|$)/;
const translatorNames = /gtranslate|weglot|transposh|google translate|microsoft translator|machine.translat/i;

function dateKindOf(key: string): StatedDate['kind'] | undefined {
  if (/video|image|expir|comment/.test(key)) return undefined;
  return MODIFIED.test(key) ? 'modified' : PUBLISHED.test(key) ? 'published' : DATED.test(key) ? 'dated' : undefined;
}

function noteMeta(facts: PageFacts, key: string, content: string): void {
  facts.optOut ??= optOutOfField(key, content);
  if (key === 'content-language' || key === 'og:locale') facts.lang ??= languageTag(content);
  else if (/^(dc(terms)?[.:])?license$/.test(key)) facts.license ??= content;
  else if (key === 'author') facts.author ??= content;
  else if (key === 'og:url') facts.canonicalUrl ??= content;
  else if (key === 'og:type') facts.isArticle ||= /article/i.test(content);
  else if (key === 'og:title' || key === 'twitter:title') facts.titles.push(content.trim());
  else if (key === 'og:description' || key === 'description') facts.summaries.push(content);
  else if (/^(x-translated-by|machine-translated(-from)?)$/.test(key)) facts.machineTranslated ||= content !== 'false';
  else if (/^(generator|translator|translation-stats)$/.test(key) && translatorNames.test(content))
    facts.machineTranslated = true;
  else if (/\d\d|[^\0-\xff]/.test(content)) {
    const kind = dateKindOf(key);
    if (kind && facts.dates.length < MAX_DATES) facts.dates.push({ kind, value: content });
    if (key === 'article:published_time') facts.isArticle = true;
  }
}

function noteDate(facts: PageFacts, element: Element): void {
  const { name, itemprop, attributes = {} } = element;
  const exact =
    attributes.datetime || attributes['data-date'] || attributes['data-timestamp'] || attributes['data-time'];
  const value = exact || attributes.content || attributes.title;
  if ((!value && name !== 'time' && itemprop === '') || facts.dates.length >= MAX_DATES) return;
  const said = `${itemprop} ${attributes.property ?? ''} ${element.class}`.toLowerCase();
  if (!exact && name !== 'time' && !(value ? /publi|date|time/.test(said) : itemprop.includes('date'))) return;
  const isPublished = /publish(?!er)|publicat|issued/.test(said) || 'pubdate' in attributes;
  facts.dates.push({ kind: isPublished ? 'published' : MODIFIED.test(said) ? 'modified' : 'dated', value, element });
}

function noteLink(facts: PageFacts, rel: string, href: string, hreflang?: string): void {
  if (rel === 'canonical') facts.canonicalUrl = decodedValue(href);
  if (rel === 'license') facts.license ??= decodedValue(href);
  if (hreflang === 'x-default') facts.defaultUrl ??= decodedValue(href);
  if (rel.includes('machine-translated-from')) facts.machineTranslated = true;
  // A plain link with hreflang may point to any page in that language.
  const lang = hreflang && /\balternate\b/i.test(rel) ? languageTag(hreflang) : undefined;
  if (lang && facts.alternates.length < MAX_ALTERNATES) facts.alternates.push([lang, decodedValue(href)]);
}

export function noteElement(facts: PageFacts, element: Element): void {
  const { name, href, attributes = {} } = element;
  const { rel, content, property } = attributes;
  if (name === 'html') {
    const tag = attributes.lang ?? attributes['xml:lang'] ?? '';
    facts.lang ??= languageTag(tag.split('-x-')[0]);
    // RFC 6497 marks transformed content with -t-; Google's own tag is -x-mtfrom-.
    if (/-x-mtfrom-|-t-.*t0-/i.test(tag) || translatorClasses.test(element.class)) facts.machineTranslated = true;
  } else if (name === 'meta' && (property ?? attributes.name ?? attributes['http-equiv'])) {
    for (const key of [property, attributes.name, attributes['http-equiv'], element.itemprop])
      if (key && content) noteMeta(facts, key.trim().toLowerCase(), content);
  } else if (name === 'base') facts.baseUrl ??= decodedValue(href) || undefined;
  else if (rel && href) noteLink(facts, rel.toLowerCase(), href, attributes.hreflang);
  else if (name !== 'script') noteDate(facts, element);
}

const ARTICLE_TYPE = /Article|Posting|Report|Review|Recipe/i;
const DATE_KEYS = {
  datePublished: 'published',
  dateCreated: 'dated',
  uploadDate: 'dated',
  dateModified: 'modified',
} as const;

/** Much JSON-LD is not valid JSON. Of that, only an article's date is read. */
function parsed(json: string): unknown {
  try {
    return JSON.parse(json.replace(/[\n\r\t]/g, ' '));
  } catch {
    const text = decodedValue(json);
    const datePublished = /"datePublished"\s*:\s*"([^"]{4,60})"/.exec(text)?.[1];
    return { '@type': /Article"|Posting"/.exec(text)?.[0], datePublished };
  }
}

/** Reads what schema.org JSON-LD says of the page itself, and not of the videos, pictures and other stories in it. */
export function noteLinkedData(facts: PageFacts, json: string): void {
  if (!/date[PCM]|uploadDate|articleBody/.test(json)) return;
  const inside = (node: unknown): unknown[] => (isFields(node) ? [node, node['@graph'], node.mainEntity].flat() : []);
  const nodes = [parsed(json)].flat(2).flatMap(inside).filter(isFields);
  const ofType = (type: RegExp): Fields | undefined =>
    nodes.find((node) => type.test(JSON.stringify(node['@type'] ?? '')));
  // A video that has the page's own title is what the page is for.
  const hasTitle = ({ name, headline = name }: Fields): boolean =>
    typeof headline === 'string' && headline.length > 15 && Boolean(facts.title?.includes(headline));
  const article = ofType(ARTICLE_TYPE);
  const text = (node: Fields | undefined, key: string): string | undefined =>
    (typeof node?.[key] === 'string' && node[key].trim()) || undefined;
  for (const [key, kind] of Object.entries(DATE_KEYS)) {
    const value = text(article, key) ?? text(ofType(/Page/i), key) ?? text(article ?? nodes.find(hasTitle), key);
    if (value) facts.dates.push({ kind, value });
  }
  if (!article) return;
  facts.isArticle = true;
  facts.license ??= text(article, 'license');
  // What a paywall hides is not taken from behind it.
  const isWalled = [false, 'false', 'False'].includes(article.isAccessibleForFree as string);
  if (!isWalled) facts.body ??= text(article, 'articleBody');
  const headline = text(article, 'headline');
  if (headline) facts.titles.push(decodedValue(headline));
}

const notice =
  /\b(page|article|content|site|text) (was|has been|is) (automatically|machine)[ -]translated|traducid[ao] automáticamente|traduite? automatiquement|(maschinell|automatisch) übersetzt|tradott[ao] automaticamente|traduzid[ao] automaticamente|переведен[ао]? автоматически/i;

/** A short paragraph that tells the reader a machine translated the page. */
export const isTranslationNotice = (paragraph: string): boolean =>
  paragraph.length > 15 &&
  paragraph.length < 200 &&
  /utom[aá]t|aschinell|achine|втомат/i.test(paragraph) &&
  notice.test(paragraph);
