import { decodeHTML } from 'entities';
import { Tokenizer } from 'htmlparser2';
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
  /** It holds a script or a style sheet, and no markup. */
  isSource: boolean;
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
    isSource: SOURCES.has(name),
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
  ...SOURCES,
  ...setOf('svg noscript select picture'),
  ...FORMATTING,
  ...Object.keys(ENDS),
];
const TAGS = new Map(COMMON.map((name) => [keyOf(name), tagNamed(name)]));

const tagIn = (html: string, start: number, end: number): Tag =>
  TAGS.get(keyOf(html, start, end)) ?? tagNamed(html.slice(start, end).toLowerCase());

const nothing = (): void => {};

/** The tokenizer's own search for the end of a text or a value takes a character at a time. This rests on its fields, so its version is pinned. */
function fastForwardTo(this: Tokenizer, code: number): boolean {
  const text = this['buffer'] as string;
  const at = text.indexOf(String.fromCharCode(code), this['index'] + 1);
  this['index'] = at < 0 ? text.length - 1 : at;
  return at >= 0;
}

/**
 * Nests the tokens of htmlparser2 into elements. Its own parser takes half as long again, since it copies every attribute
 * and reads scripts, which are most of a news page, a character at a time.
 */
class Walk {
  private readonly tokenizer: Tokenizer = new Tokenizer({ decodeEntities: false }, this);
  private parent = new Element('', undefined, true);
  private depth = 0;
  /** What is left of the page, in which the tokenizer counts. */
  private rest = '';
  private resumeAt = 0;
  /** A search in vain has reached this far from the page's end, and no other goes over the same ground. */
  private searchedToLast = Infinity;
  private tag = tagNamed('');
  private opening = this.parent;
  private attribute = '';
  private value = '';

  constructor(private readonly visitor: Visitor) {
    this.tokenizer['fastForwardTo'] = fastForwardTo;
  }

  through(html: string): void {
    for (this.rest = html; this.resumeAt >= 0;) {
      this.rest = this.rest.slice(this.resumeAt);
      this.resumeAt = -1;
      this.tokenizer.reset();
      this.tokenizer.write(this.rest);
    }
    this.tokenizer.end();
    while (this.depth > 0) this.close();
    this.visitor.close(this.parent);
  }

  private close(): void {
    this.visitor.close(this.parent);
    this.parent = this.parent.parent!;
    this.depth--;
  }

  onopentagname(start: number, end: number): void {
    const tag = (this.tag = tagIn(this.rest, start, end));
    if (tag.ends) while (tag.ends.has(tag.isBlock ? this.parent.block.name : this.parent.name)) this.close();
    this.opening = new Element(tag.name, this.parent, tag.isBlock);
  }

  onattribname(start: number, end: number): void {
    this.attribute = (end - start <= 14 && this.tag.attributes?.get(keyOf(this.rest, start, end))) || '';
    this.value = '';
  }

  onattribdata(start: number, end: number): void {
    if (this.attribute !== '') this.value += this.rest.slice(start, end);
  }

  onattribend(): void {
    const { opening: element, attribute: name, value } = this;
    if (name === '') return;
    if (name === 'class') element.class ||= value;
    else if (name === 'href') element.href ||= value;
    else if (name === 'id') element.id ||= value;
    else if (name === 'style') element.style ||= value;
    else if (name === 'role') element.role ||= value;
    else if (name === 'itemprop') element.itemprop ||= value;
    else if (name === 'hidden') element.hidden = value;
    else (element.attributes ??= {})[name] ??= decodedValue(value);
  }

  onopentagend(end: number): void {
    const { tag, opening: element } = this;
    if (++this.depth > limits.elementDepth) throw new InputError(tooDeep);
    const isWanted = this.visitor.open((this.parent = element));
    if (tag.isVoid) return this.close();
    const endTag = tag.isSource ? this.sourceEnd(end) : isWanted ? -1 : this.markupEnd(end);
    if (endTag < 0) return;
    if (tag.isSource) this.visitor.source(this.rest.slice(end + 1, endTag), element);
    this.restartAt(endTag);
  }

  private sourceEnd(at: number): number {
    const endTag = (this.tag.finder ??= new RegExp(`</${this.tag.name}[\\s/>]`, 'iy'));
    while ((at = endTag.lastIndex = this.rest.indexOf('</', at + 1)) >= 0 && !endTag.test(this.rest));
    return at;
  }

  /** The end tag of an unwanted element, unless it has none, or holds a script, a headline, a date or a translation's link. */
  private markupEnd(from: number): number {
    if (this.rest.length - from > this.searchedToLast) return -1;
    const tags = (this.tag.finder ??= new RegExp(
      `<(?:(/?)${this.tag.name}[\\s>]|script|h1|time|a\\s[^<>]*hreflang)`,
      'gi',
    ));
    tags.lastIndex = from;
    for (let depth = 1, found; (found = tags.exec(this.rest)) && found[1] !== undefined;)
      if ((depth += found[1] ? -1 : 1) === 0) return found.index;
    this.searchedToLast = tags.lastIndex && this.rest.length - tags.lastIndex;
    return -1;
  }

  /** The slash means nothing to a browser, but in a drawing, and in XHTML, whose empty scripts have one. */
  onselfclosingtag(end: number): void {
    if (this.tag.name === 'script' || this.tag.name === 'title') this.restartAt(end + 1);
    else if (this.tag.name !== 'svg' && this.parent.name !== 'svg') this.onopentagend(end);
  }

  private restartAt(at: number): void {
    this.resumeAt = at;
    this.tokenizer.pause();
  }

  onclosetag(start: number, end: number): void {
    const { name, isBlock } = tagIn(this.rest, start, end);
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

  ontext(start: number, end: number): void {
    let at = start;
    while (at < end && this.rest.charCodeAt(at) <= 32) at++;
    if (at === end) return this.visitor.space();
    const text = this.rest.slice(start, end);
    this.visitor.text(text.includes('&') ? text.replace(/&#?\w{1,32};?/g, decodedEntity) : text, this.parent);
  }

  onattribentity = nothing;
  ontextentity = nothing;
  oncdata = nothing;
  oncomment = nothing;
  ondeclaration = nothing;
  onprocessinginstruction = nothing;
  onend = nothing;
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
export const walk = (html: string, visitor: Visitor): void => new Walk(visitor).through(html);
