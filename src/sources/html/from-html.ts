import type { InputDocument } from '../../records/document.js';
import { baseLanguage } from '../../text/language-tag.js';
import { withoutGaps } from '../fields/document.js';
import { fromTags } from '../markup/in-text.js';
import type { DateOrder } from '../options.js';
import { wholePage } from './linearise.js';
import { type Story, storyOf } from './main-text.js';
import { type Outline, outline, render } from './outline.js';
import { isTranslationNotice, type PageFacts } from './page-facts.js';
import { Dating } from './published.js';

/** Less main text than this makes no page an article. */
const LEAST_STORY_SIZE = 150;

/**
 * Replaces a document's `html` by text: a page keeps its structure for aligning, an article only its main text. Any `text`
 * is taken for a summary. Readers leave two notes in `meta`: `dateOrder`, and `mayBeArticle` on a page whose kind nobody
 * has given.
 */
export function fromHtml({ html = '', meta: given = {}, ...input }: InputDocument): InputDocument {
  const { dateOrder, mayBeArticle, ...known } = given;
  const page = outline(html);
  const { facts } = page;
  const url =
    publishedUrl(facts, input.url) ?? (/^https?:/.test(facts.canonicalUrl ?? '') ? facts.canonicalUrl : undefined);
  const isTranslated = facts.machineTranslated || page.paragraphs.some(({ text }) => isTranslationNotice(text));
  const meta = withoutGaps({
    ...known,
    claimedLanguage: facts.lang ?? known.claimedLanguage,
    machineTranslated: isTranslated ? 'true' : known.machineTranslated,
    optOut: known.optOut ?? facts.optOut,
    license: facts.license ?? known.license,
    defaultUrl: facts.defaultUrl && URL.parse(facts.defaultUrl, url)?.href,
    alternates: [...new Set([known.alternates ?? [], alternatesOf(facts, url)].flat())].join('\n') || undefined,
  }) as Record<string, string>;
  // A copy, since a slice of the page would keep all of it in memory.
  const giving = (read: InputDocument): InputDocument => ({ ...input, ...structuredClone({ url, meta, ...read }) });

  const isWhole =
    /<(html|body|head|!doctype)[\s>]/i.test(html) ||
    'crawledAt' in known ||
    facts.dates.some(({ element }) => !element);
  if (input.kind === 'page' ? mayBeArticle : input.kind !== 'post' && isWhole) {
    const story = storyOf(page, { title: input.title, summary: input.text });
    const dating = new Dating(page, story, html, { url, crawledAt: known.crawledAt, order: dateOrder as DateOrder });
    const date = input.publishedAt ?? dating.date();
    const hasStory = Math.max(story.size, facts.body?.length ?? 0) >= LEAST_STORY_SIZE;
    if (input.kind !== 'page' || (date && hasStory && dating.isOfArticle()))
      return giving({
        ...mainTextOf(page, story),
        kind: input.kind && 'article',
        title: input.title ?? story.title,
        author: input.author ?? facts.author,
        publishedAt: date ?? known.crawledAt,
      });
  }
  const { text, marks, structure } = wholePage(page);
  if (input.kind !== 'page') return giving({ text, marks });
  return giving({ title: input.title ?? facts.title, text, marks, meta: { ...meta, structure } });
}

/** A page that is drawn by script may hold its story in JSON-LD alone. */
function mainTextOf(page: Outline, story: Story): Pick<InputDocument, 'text' | 'marks'> {
  const { text, marks } = story.paragraphs.length > 0 ? render(story.paragraphs) : wholePage(page);
  const shown = story.paragraphs.length > 0 ? text.length : 0;
  const body = page.facts.body?.trim() ?? '';
  const stated = body.length > 2 * shown ? fromTags(body) : undefined;
  return stated && stated.text.length > 2 * shown ? { marks: undefined, ...stated } : { text, marks };
}

/** Other pages name a saved page by the address that it had online, which its own hreflang or canonical link gives. */
function publishedUrl({ alternates, lang = '', canonicalUrl }: PageFacts, url: string | undefined): string | undefined {
  const online = alternates.filter(([, href]) => /^(https?:)?\/\//.test(href));
  if (!url?.startsWith('file:') || online.length === 0) return url;
  const own = online.find(([tag]) => tag === lang) ?? online.find(([tag]) => baseLanguage(tag) === baseLanguage(lang));
  return [own?.[1].replace(/^\/\//, 'https://'), canonicalUrl].find((href) => /^https?:/.test(href ?? '')) ?? url;
}

/** Lines of `lang url`, made absolute. */
function alternatesOf({ alternates, baseUrl }: PageFacts, url: string | undefined): string[] {
  const base = baseUrl && URL.canParse(baseUrl, url) ? new URL(baseUrl, url).href : url;
  return alternates.flatMap(([lang, href]) => (URL.canParse(href, base) ? `${lang} ${new URL(href, base).href}` : []));
}
