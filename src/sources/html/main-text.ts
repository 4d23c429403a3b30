import { linearise, type LinearPage } from './linearise.js';

/** Readability's time grows with size times depth; past these, the page's whole visible text serves instead. */
const MAX_DEPTH = 150;
const MAX_TAGS = 60_000;

/** An article's own paragraphs, without the menus, teasers and comments around them. */
export async function mainText(
  html: string,
  page: LinearPage,
): Promise<Pick<LinearPage, 'text' | 'marks'> & { title?: string }> {
  const whole = { text: page.text, marks: page.marks, title: page.facts.title };
  if (page.deepest > MAX_DEPTH || html.split('<', MAX_TAGS).length === MAX_TAGS) return whole;
  const [{ Readability }, { parseHTML }] = await Promise.all([import('@mozilla/readability'), import('linkedom')]);
  const complete = /<body[\s>]/i.test(html) && /<html[\s>]/i.test(html) ? html : `<html><body>${html}</body></html>`;
  try {
    const article = new Readability((parseHTML(complete) as unknown as { document: never }).document).parse();
    const { text, marks } = linearise(article?.content ?? '');
    return text ? { text, marks, title: article?.title?.trim() || whole.title } : whole;
  } catch {
    // Readability assumes a browser's tree, which linkedom does not build from every broken page.
    return whole;
  }
}
