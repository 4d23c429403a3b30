import type { Mark } from '../../records/document.js';
import { Element } from './elements.js';
import { type Outline, outline, type Paragraph, render } from './outline.js';
import { Role, rolesOf } from './roles.js';

export interface LinearPage {
  /** One paragraph for each chunk, with a blank line between. */
  text: string;
  marks: Mark[];
  /** Start tags, end tags and a `#` for each chunk, in order (Smith 2013, 3.1.1): `h1 # /h1 p # /p`. */
  structure: string;
}

/** All of a page but its menus. Inline tags are left out of the structure, because translation moves them. */
export function wholePage({ sequence }: Outline): LinearPage {
  const leftOut = new Map<Element | undefined, boolean>([[undefined, false]]);
  const isLeftOut = (element: Element | undefined): boolean => {
    if (!leftOut.has(element))
      leftOut.set(element, (rolesOf(element!) & (Role.menu | Role.unseen)) !== 0 || isLeftOut(element!.parent));
    return leftOut.get(element)!;
  };
  const [paragraphs, structure, open]: [Paragraph[], string[], Element[]] = [[], [], []];
  for (const item of sequence) {
    if (!(item instanceof Element)) {
      if (item.text === '' || isLeftOut(item.holder)) continue;
      paragraphs.push(item);
      structure.push('#');
    } else if (item.parent && !isLeftOut(item)) {
      const isEnd = item === open.at(-1);
      if (isEnd) open.pop();
      else if (item.isBlock) open.push(item);
      if (!isEnd || item.name !== 'hr') structure.push(isEnd ? `/${item.name}` : item.name);
    }
  }
  return { ...render(paragraphs), structure: structure.join(' ') };
}

export const linearise = (html: string): LinearPage => wholePage(outline(html));
