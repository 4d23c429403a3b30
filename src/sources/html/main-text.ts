import { linearise, type LinearPage } from './linearise.js';

/** Readability's time grows with size times depth; past these, the page's whole visible text serves instead. */
const MAX_DEPTH = 150;
const MAX_TAGS = 60_000;
const LEAST_FOLDED_PARAGRAPHS = 3;

/** The little of the DOM that is used here; the project is compiled without the browser's types. */
interface Tree {
  querySelectorAll(selector: string): Tree[];
  removeAttribute(name: string): void;
}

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
    const { document } = parseHTML(complete) as unknown as { document: Tree };
    // Hidden paragraphs inside a story are the part behind "read more", not a dialog.
    for (const folded of document.querySelectorAll('article [hidden], main [hidden]')) {
      if (folded.querySelectorAll('p').length >= LEAST_FOLDED_PARAGRAPHS) folded.removeAttribute('hidden');
    }
    const article = new Readability(document as never).parse();
    const { text, marks } = linearise(article?.content ?? '');
    return text ? { text, marks, title: article?.title?.trim() || whole.title } : whole;
  } catch {
    // Readability assumes a browser's tree, which linkedom does not build from every broken page.
    return whole;
  }
}
