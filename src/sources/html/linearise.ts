import { Parser } from 'htmlparser2';
import type { Mark } from '../../records/document.js';
import { InputError } from '../../records/errors.js';
import { limits, tooDeep } from '../limits.js';
import { isTranslationNotice, noteElement, noteLinkedData, type PageFacts } from './page-facts.js';
import { TextBuilder } from './text-builder.js';

export interface LinearPage {
  /** One paragraph for each chunk, with a blank line between. */
  text: string;
  marks: Mark[];
  /** Start tags, end tags and a `#` for each chunk, in order (Smith 2013, 3.1.1): `h1 # /h1 p # /p`. */
  structure: string;
  facts: PageFacts;
  deepest: number;
}

const setOf = (names: string): Set<string> => new Set(names.split(' '));
const blocks = setOf(
  'address article aside blockquote body br caption center dd details div dl dt fieldset figcaption figure footer form ' +
    'h1 h2 h3 h4 h5 h6 header hr legend li main nav ol p pre section summary table td th tr ul',
);
const unseen = setOf(
  'script style noscript template svg math select textarea button iframe object video audio rt rp title',
);
const furniture =
  /(?:^| )(nav|navbar|navigation|(main-?)?menu|breadcrumbs?|(site-?)?footer|cookie-?(banner|notice|consent|bar))(?: |$)/i;

function isBoilerplate(name: string, { role, id, class: classes, hidden }: Record<string, string>): boolean {
  if (name === 'nav' || name === 'footer' || hidden !== undefined) return true;
  if (role === 'navigation' || role === 'contentinfo' || role === 'search') return true;
  return (name === 'div' || name === 'ul') && furniture.test(`${id ?? ''} ${classes ?? ''}`);
}

function markTypeOf(name: string): Mark['type'] | undefined {
  if (name === 'li') return 'list-item';
  if (name === 'figcaption' || name === 'caption') return 'caption';
  return name.length === 2 && name >= 'h1' && name <= 'h6' ? 'heading' : undefined;
}

/** One pass over HTML, with no tree. Inline tags are left out of the structure, because translation moves them. */
export function linearise(html: string): LinearPage {
  const builder = new TextBuilder();
  const facts: PageFacts = { alternates: [] };
  const structure: string[] = [];
  const open: (Mark | undefined)[] = [];
  let [skippingFrom, deepest] = [Infinity, 0];
  let capture: { into: 'title' | 'linked-data'; text: string } | undefined;
  const boundary = (token: string): void => {
    builder.endParagraph();
    structure.push(token);
  };
  new Parser({
    onopentag(name, attributes) {
      if ((deepest = Math.max(deepest, open.length + 1)) > limits.elementDepth) throw new InputError(tooDeep);
      noteElement(facts, name, attributes);
      if (name === 'title' && skippingFrom === Infinity) capture = { into: 'title', text: '' };
      else if (name === 'script' && attributes.type === 'application/ld+json')
        capture = { into: 'linked-data', text: '' };
      if (skippingFrom === Infinity && (unseen.has(name) || isBoilerplate(name, attributes)))
        skippingFrom = open.length;
      if (skippingFrom !== Infinity) return void open.push(undefined);
      if (blocks.has(name)) boundary(name);
      const type = name === 'a' && attributes.href ? 'link' : markTypeOf(name);
      open.push(type && builder.openMark(type, type === 'link' ? attributes.href.slice(0, 300) : undefined));
    },
    ontext(text) {
      if (capture) capture.text += text;
      else if (skippingFrom === Infinity && builder.write(text)) structure.push('#');
    },
    onclosetag(name) {
      const mark = open.pop();
      if (mark) builder.closeMark(mark);
      if (capture?.into === 'title') facts.title ??= capture.text.replace(/\s+/g, ' ').trim() || undefined;
      else if (capture) noteLinkedData(facts, capture.text);
      capture = undefined;
      if (skippingFrom === Infinity) {
        if (blocks.has(name) && name !== 'br' && name !== 'hr') boundary(`/${name}`);
      } else if (open.length <= skippingFrom) {
        skippingFrom = Infinity;
        if (blocks.has(name)) builder.endParagraph();
      }
    },
  }).end(html);
  const { text, marks } = builder;
  if (text.split('\n\n').some(isTranslationNotice)) facts.machineTranslated = true;
  return { text, marks: marks.sort((a, b) => a.start - b.start), structure: structure.join(' '), facts, deepest };
}
