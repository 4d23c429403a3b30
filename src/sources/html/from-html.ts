import type { InputDocument } from '../../records/document.js';
import { withoutGaps } from '../fields/document.js';
import { linearise } from './linearise.js';
import { mainText } from './main-text.js';
import type { PageFacts } from './page-facts.js';

/** Replaces a document's `html` by text: a page keeps its structure for aligning, an article only its main text. */
export async function fromHtml({ html = '', ...input }: InputDocument): Promise<InputDocument> {
  const page = linearise(html);
  const { facts } = page;
  const meta = withoutGaps({
    claimedLanguage: facts.lang ?? input.meta?.claimedLanguage,
    machineTranslated: facts.machineTranslated ? 'true' : input.meta?.machineTranslated,
  }) as Record<string, string>;
  if (input.kind === 'page') {
    const alternates = [input.meta?.alternates ?? [], alternatesOf(facts, input.url)].flat().join('\n');
    Object.assign(meta, { structure: page.structure }, alternates && { alternates });
    return {
      ...input,
      title: input.title ?? facts.title,
      text: page.text,
      marks: page.marks,
      meta: { ...input.meta, ...meta },
    };
  }
  const isWholePage = input.kind !== 'post' && /<(html|body|head)[\s>]/i.test(html);
  const { text, marks, title } = isWholePage ? await mainText(html, page) : { ...page, title: undefined };
  return {
    ...input,
    title: input.title ?? title,
    text,
    marks,
    url: input.url ?? (/^https?:/.test(facts.canonicalUrl ?? '') ? facts.canonicalUrl : undefined),
    author: input.author ?? facts.author,
    publishedAt: input.publishedAt ?? facts.publishedAt ?? input.meta?.crawledAt,
    meta: { ...input.meta, ...meta },
  };
}

/** Lines of `lang url`, made absolute. */
function alternatesOf({ alternates, baseUrl }: PageFacts, url: string | undefined): string[] {
  const base = baseUrl && URL.canParse(baseUrl, url) ? new URL(baseUrl, url).href : url;
  return alternates.flatMap(([lang, href]) => (URL.canParse(href, base) ? `${lang} ${new URL(href, base).href}` : []));
}
