import type { TextFile } from '../text-file.js';
import { childrenNamed, childText, textOf, xmlElements } from '../xml.js';

export interface WikiPage {
  id: number;
  title: string;
  wikitext: string;
  redirect?: string;
}

/** The articles and redirects of a MediaWiki export, each in its last revision. Talk, user and other pages are left out. */
export async function* wikiPages(file: TextFile): AsyncGenerator<WikiPage> {
  const prefixes = new Set(namespacesOf(file).values());
  for await (const page of xmlElements(file.text, ['page'])) {
    const title = childText(page, 'title');
    if (title === undefined) continue;
    const namespace = childText(page, 'ns');
    if (namespace ? namespace !== '0' : title.includes(':') && prefixes.has(title.split(':')[0])) continue;
    const revision = childrenNamed(page, 'revision').at(-1);
    const wikitext = revision ? textOf(childrenNamed(revision, 'text')[0]) : '';
    const redirect =
      childrenNamed(page, 'redirect')[0]?.attributes.title ?? /^#\p{L}{4,20}:? ?\[\[([^\]|]+)/u.exec(wikitext)?.[1];
    yield { id: Number(childText(page, 'id')), title, wikitext, redirect };
  }
}

/** The local names of the namespaces, by number, from the dump's `siteinfo`. */
export function namespacesOf({ head }: TextFile): Map<number, string> {
  return new Map(
    [...head.matchAll(/<namespace key="(-?\d+)"[^>]*>([^<]+)</g)].map(([, key, name]) => [Number(key), name]),
  );
}
