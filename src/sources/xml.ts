import { Parser } from 'htmlparser2';
import { InputError } from '../records/errors.js';
import { limits, tooDeep, tooLarge } from './limits.js';

export interface XmlElement {
  /** In lower case, with its prefix. */
  name: string;
  attributes: Record<string, string>;
  children: (XmlElement | string)[];
}

/**
 * Streams the outermost elements with the wanted names, each as a small tree; the root comes first, without children,
 * unless it is itself wanted, and so does any in `alsoOpened`.
 * The parser forgives the bare ampersands and control characters of real feeds and
 * translation memories, and never expands or fetches what a DTD declares.
 */
export async function* xmlElements(
  text: AsyncIterable<string> | string[],
  wanted: string[],
  alsoOpened: string[] = [],
): AsyncGenerator<XmlElement> {
  const ready: XmlElement[] = [];
  const open: XmlElement[] = [];
  let [depth, charsHeld] = [0, 0];
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        const element = { name, attributes, children: [] };
        if (++depth > limits.elementDepth) throw new InputError(tooDeep);
        if (open.length > 0 || wanted.includes(name)) {
          open.at(-1)?.children.push(element);
          open.push(element);
        } else if (depth === 1 || alsoOpened.includes(name)) ready.push(element);
      },
      ontext: (piece) => open.at(-1)?.children.push(piece),
      onclosetag() {
        depth--;
        const element = open.pop();
        if (open.length > 0) return;
        charsHeld = 0;
        if (element) ready.push(element);
      },
    },
    { xmlMode: true, lowerCaseTags: true, lowerCaseAttributeNames: true },
  );
  for await (const piece of text) {
    try {
      parser.write(piece);
    } finally {
      yield* ready.splice(0);
    }
    if ((charsHeld += piece.length) > limits.recordChars)
      throw new InputError(tooLarge('an element', limits.recordChars));
  }
  if (depth > 0) throw new InputError('it is truncated: it ends inside an open element; what came before was read');
}

export function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child): child is XmlElement => typeof child !== 'string' && child.name === name);
}

/** All the text inside an element, but for that of elements named in `except`. */
export function textOf(element: XmlElement | string | undefined, except: string[] = []): string {
  if (typeof element !== 'object') return element ?? '';
  return except.includes(element.name) ? '' : element.children.map((child) => textOf(child, except)).join('');
}

/** The trimmed text of the first of these children that has any. */
export function childText(element: XmlElement, ...names: string[]): string | undefined {
  for (const name of names) {
    const text = textOf(childrenNamed(element, name)[0]).trim();
    if (text) return text;
  }
  return undefined;
}
