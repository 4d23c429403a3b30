import { decodeHTML } from 'entities';
import { InputError } from '../../records/errors.js';
import { limits, tooDeep } from '../limits.js';

/** An element knows its parent and the few attributes that matter here. It does not know its children. */
export class Element {
  class = '';
  id = '';
  style = '';
  role = '';
  itemprop = '';
  href = '';
  hidden: string | undefined = undefined;
  /** The rarer attributes, which state facts about the page. */
  attributes: Record<string, string> | undefined = undefined;
  /** The range of the page's paragraphs that it holds. */
  first = 0;
  end = 0;
  /** Whether there is a picture in it, or a button or a field. */
  hasPicture = false;
  hasControl = false;
  /** Bits that `roles.ts` sets when it is first asked. */
  roles = -1;
  /** The nearest block, which may be itself. */
  readonly block: Element;

  constructor(
    readonly name: string,
    readonly parent: Element | undefined,
    readonly isBlock: boolean,
  ) {
    this.block = isBlock || !parent ? this : parent.block;
  }
}

export const holds = ({ first, end }: Element, paragraph: number): boolean => first <= paragraph && paragraph < end;

export interface Visitor {
  /** Returns false if it has no use for the element's content, which is then passed over where that is safe. */
  open(element: Element): boolean;
  close(element: Element): void;
  /** White space between tags. */
  space(): void;
  /** Entities are decoded. */
  text(text: string, parent: Element): void;
  /** The content of a script or a style sheet. */
  source(text: string, element: Element): void;
}

interface Tag {
  name: string;
  isBlock: boolean;
  isVoid: boolean;
  /** The attributes that are read, by their keys. */
  attributes: Map<number, string> | undefined;
  /** The open elements that its start tag ends. */
  ends: Set<string> | undefined;
  /** It holds no markup. */
  isRaw: boolean;
  /** Finds its end tag. In markup it also finds start tags of its name, and whatever is wanted even from a menu. */
  finder?: RegExp;
}

export const setOf = (names: string): Set<string> => new Set(names.split(' '));
const BLOCKS = setOf(
  'address article aside blockquote body caption center dd details dialog div dl dt fieldset figcaption figure footer ' +
    'form h1 h2 h3 h4 h5 h6 header hr legend li main nav ol p pre section summary table td th tr ul',
);
const VOID = setOf('area base basefont br col embed frame hr img input keygen link meta param source track wbr');
const FACTS = setOf('html meta link base script time abbr span');
const SOURCES = setOf('script style');
const RAW = setOf('script style title textarea iframe xmp noembed noframes');
const FORMATTING = setOf('span b i em strong font u small');
const HEADINGS = 'p h1 h2 h3 h4 h5 h6';
// prettier-ignore
const ENDS: Record<string, string> = {
  a: 'a', li: 'p li', dd: 'p dd dt', dt: 'p dd dt', td: 'p td th', th: 'p td th', tr: 'p td th tr',
  tbody: 'p td th tr thead tbody', option: 'option', rt: 'rt rp', rp: 'rt rp', button: 'button',
  h1: HEADINGS, h2: HEADINGS, h3: HEADINGS, h4: HEADINGS, h5: HEADINGS, h6: HEADINGS,
};

const byKey = (names: string): Map<number, string> => new Map(names.split(' ').map((name) => [keyOf(name), name]));
const OF_ANY = byKey(
  'class id href style role itemprop hidden rel hreflang content datetime data-date data-time data-timestamp',
);
const OF_FACTS = byKey(`${[...OF_ANY.values()].join(' ')} name property http-equiv lang xml:lang type title pubdate`);

function tagNamed(name: string): Tag {
  const ends = Object.hasOwn(ENDS, name) ? ENDS[name] : BLOCKS.has(name) ? 'p' : undefined;
  return {
    name,
    isBlock: BLOCKS.has(name),
    isVoid: VOID.has(name),
    attributes: FACTS.has(name) ? OF_FACTS : VOID.has(name) ? undefined : OF_ANY,
    ends: ends === undefined ? undefined : setOf(ends),
    isRaw: RAW.has(name),
    finder: undefined,
  };
}

/** A hash of a name in any case. To look names up by it saves making a string of each. */
function keyOf(text: string, start = 0, end = text.length): number {
  let key = end - start;
  while (start < end) key = (Math.imul(key, 131) + (text.charCodeAt(start++) | 32)) & 0x3fffffff;
  return key;
}

const COMMON = [
  ...BLOCKS,
  ...VOID,
  ...FACTS,
  ...RAW,
  ...setOf('svg noscript select picture'),
  ...FORMATTING,
  ...Object.keys(ENDS),
];
const TAGS = new Map(COMMON.map((name) => [keyOf(name), tagNamed(name)]));

const tagIn = (html: string, start: number, end: number): Tag =>
  TAGS.get(keyOf(html, start, end)) ?? tagNamed(html.slice(start, end).toLowerCase());

const MARKUP = /<[a-z!?/]/gi;
const TAG_NAME = /[^ \t\n\f\r/>]*/y;
const ATTRIBUTE_NAME = /[^][^ \t\n\f\r/>=]*/y;
const BARE_VALUE = /[^ \t\n\f\r>]*/y;
/** With declarations, and whatever else a browser takes for a comment. */
const COMMENT = /<!--(?:-?>|[^]*?--!?>)|<(?!!--)[^>]*>/y;
const [SLASH, EQUALS, TAG_END] = [...'/=>'].map((sign) => sign.charCodeAt(0));

/** Cuts HTML into tags and text as a browser does, and nests the tags into elements. Its methods return where to go on. */
class Walk {
  private parent = new Element('', undefined, true);
  private depth = 0;
  /** A search in vain has reached this far, and no other goes over the same ground. */
  private searchedTo = 0;

  constructor(
    private readonly html: string,
    private readonly visitor: Visitor,
  ) {}

  through(): void {
    const { html } = this;
    for (let at = 0; at < html.length;) {
      MARKUP.lastIndex = at;
      if (!MARKUP.test(html)) {
        this.text(at, html.length);
        break;
      }
      const start = MARKUP.lastIndex - 2;
      const sign = html[start + 1];
      this.text(at, start);
      at = sign === '/' ? this.endTag(start + 2) : sign < 'A' ? this.past(COMMENT, start) : this.startTag(start + 1);
    }
    while (this.depth > 0) this.close();
    this.visitor.close(this.parent);
  }

  private past(pattern: RegExp, at: number): number {
    pattern.lastIndex = at;
    return pattern.test(this.html) ? pattern.lastIndex : this.html.length;
  }

  private pastSpaces(at: number): number {
    while (at < this.html.length && this.html.charCodeAt(at) <= 32) at++;
    return at;
  }

  private close(): void {
    this.visitor.close(this.parent);
    this.parent = this.parent.parent!;
    this.depth--;
  }

  private startTag(start: number): number {
    const { html } = this;
    let at = this.past(TAG_NAME, start);
    const tag = tagIn(html, start, at);
    if (tag.ends) while (tag.ends.has(tag.isBlock ? this.parent.block.name : this.parent.name)) this.close();
    const element = new Element(tag.name, this.parent, tag.isBlock);
    for (let hasSlash = false; (at = this.pastSpaces(at)) < html.length;) {
      const code = html.charCodeAt(at);
      if (code === TAG_END) return hasSlash && this.isEmpty(tag) ? at + 1 : this.open(tag, element, at + 1);
      hasSlash = code === SLASH;
      at = hasSlash ? at + 1 : this.attribute(tag, element, at);
    }
    return at;
  }

  /** A closing slash means nothing to a browser, but in a drawing, and in XHTML, whose empty scripts have one. */
  private isEmpty({ name }: Tag): boolean {
    return name === 'script' || name === 'title' || name === 'svg' || this.parent.name === 'svg';
  }

  private attribute(tag: Tag, element: Element, start: number): number {
    const { html } = this;
    const nameEnd = this.past(ATTRIBUTE_NAME, start);
    const name = nameEnd - start <= 14 && tag.attributes?.get(keyOf(html, start, nameEnd));
    let [from, end] = [this.pastSpaces(nameEnd), nameEnd];
    let quotes = 0;
    if (html.charCodeAt(from) === EQUALS) {
      const quote = html[(from = this.pastSpaces(from + 1))];
      quotes = quote === '"' || quote === "'" ? 1 : 0;
      end = quotes ? html.indexOf(quote, from + 1) + 1 || html.length : this.past(BARE_VALUE, from);
    }
    if (!name) return end;
    const value = html.slice(from + quotes, end - quotes);
    if (name === 'class') element.class ||= value;
    else if (name === 'href') element.href ||= value;
    else if (name === 'id') element.id ||= value;
    else if (name === 'style') element.style ||= value;
    else if (name === 'role') element.role ||= value;
    else if (name === 'itemprop') element.itemprop ||= value;
    else if (name === 'hidden') element.hidden = value;
    else (element.attributes ??= {})[name] ??= decodedValue(value);
    return end;
  }

  private open(tag: Tag, element: Element, start: number): number {
    if (++this.depth > limits.elementDepth) throw new InputError(tooDeep);
    const isWanted = this.visitor.open((this.parent = element));
    if (tag.isVoid) this.close();
    if (tag.isVoid || !tag.isRaw) return tag.isVoid || isWanted ? start : this.markupEnd(tag, start);
    const end = this.rawEnd(tag, start);
    if (SOURCES.has(tag.name)) this.visitor.source(this.html.slice(start, end), element);
    else this.text(start, end);
    return end;
  }

  private rawEnd(tag: Tag, at: number): number {
    const endTag = (tag.finder ??= new RegExp(`</${tag.name}[\\s/>]`, 'iy'));
    for (; (at = endTag.lastIndex = this.html.indexOf('</', at)) >= 0; at++) if (endTag.test(this.html)) return at;
    return this.html.length;
  }

  /** The end tag of an unwanted element, unless it has none, or holds a script, a headline, a date or a translation's link. */
  private markupEnd(tag: Tag, from: number): number {
    if (from < this.searchedTo) return from;
    const tags = (tag.finder ??= new RegExp(`<(?:(/?)${tag.name}[\\s>]|script|h1|time|a\\s[^<>]*hreflang)`, 'gi'));
    tags.lastIndex = from;
    for (let depth = 1, found; (found = tags.exec(this.html)) && found[1] !== undefined;)
      if ((depth += found[1] ? -1 : 1) === 0) return found.index;
    this.searchedTo = tags.lastIndex || this.html.length;
    return from;
  }

  private endTag(start: number): number {
    const end = this.past(TAG_NAME, start);
    if (end > start) this.closeNamed(tagIn(this.html, start, end));
    return this.html.indexOf('>', end) + 1 || this.html.length;
  }

  private closeNamed({ name, isBlock }: Tag): void {
    // As in a browser, text after the end of the body is still in it, and an inline end tag leaves a block open.
    if (name === 'body' || name === 'html') return;
    let open: Element | undefined = this.parent;
    while (open && open.name !== name)
      open = open.isBlock && !isBlock && FORMATTING.has(name) ? undefined : open.parent;
    if (open) {
      while (this.parent !== open.parent) this.close();
    } else if (name === 'p' || name === 'br') {
      const empty = new Element(name, this.parent, isBlock);
      this.visitor.open(empty);
      this.visitor.close(empty);
    }
  }

  private text(start: number, end: number): void {
    if (start === end) return;
    if (this.pastSpaces(start) >= end) return this.visitor.space();
    const text = this.html.slice(start, end);
    this.visitor.text(text.includes('&') ? text.replace(/&#?\w{1,32};?/g, decodedEntity) : text, this.parent);
  }
}

/** Pages use a few entities very often, and the decoder is slow to compile. */
const entities = new Map<string, string>();
const MOST_ENTITIES = 5000;

function decodedEntity(written: string): string {
  let decoded = entities.get(written);
  if (decoded === undefined && (decoded = decodeHTML(written)) !== written && entities.size < MOST_ENTITIES)
    entities.set(structuredClone(written), structuredClone(decoded));
  return decoded;
}

/** In an attribute an entity needs its semicolon: `?a=1&copy=2` has none. */
export const decodedValue = (value: string): string =>
  value.includes('&') ? value.replace(/&#?\w{1,32};/g, decodedEntity) : value;

/** One pass over HTML, however broken. */
export const walk = (html: string, visitor: Visitor): void => new Walk(html, visitor).through();
