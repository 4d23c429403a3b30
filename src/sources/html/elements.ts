import { decodeHTML, decodeHTMLAttribute } from 'entities';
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
  /** All the attributes, of the elements that state facts. */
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
  open(element: Element): void;
  close(element: Element): void;
  /** White space between tags. */
  space(): void;
  /** Entities are decoded. */
  text(text: string, parent: Element): void;
  /** The content of an element that is not parsed, such as a script. */
  source(text: string, element: Element): void;
}

interface Tag {
  name: string;
  isBlock: boolean;
  isVoid: boolean;
  statesFacts: boolean;
  /** The open elements that its start tag ends. */
  ends?: Set<string>;
  /** Finds its end tag, if what lies before that need not be parsed; or else the reason to parse it. */
  skipTo: RegExp | undefined;
}

export const setOf = (names: string): Set<string> => new Set(names.split(' '));
const BLOCKS = setOf(
  'address article aside blockquote body caption center dd details dialog div dl dt fieldset figcaption figure footer ' +
    'form h1 h2 h3 h4 h5 h6 header hr legend li main nav ol p pre section summary table td th tr ul',
);
const VOID = setOf('area base basefont br col embed frame hr img input keygen link meta param source track wbr');
const FACTS = setOf('html meta link base script time abbr');
const SOURCES = setOf('script style');
/** Nothing in these is wanted, but for links to translations. They are a third of a news page's tags. */
const UNWANTED = setOf('svg nav noscript select template');
const FORMATTING = setOf('span b i em strong font u small');
const HEADINGS = 'p h1 h2 h3 h4 h5 h6';
// prettier-ignore
const ENDS: Record<string, string> = {
  body: 'head', a: 'a', li: 'p li', dd: 'p dd dt', dt: 'p dd dt', td: 'p td th', th: 'p td th', tr: 'p td th tr',
  tbody: 'p td th tr thead tbody', option: 'option', rt: 'rt rp', rp: 'rt rp', button: 'button',
  h1: HEADINGS, h2: HEADINGS, h3: HEADINGS, h4: HEADINGS, h5: HEADINGS, h6: HEADINGS,
};

function tagNamed(name: string): Tag {
  const ends = Object.hasOwn(ENDS, name) ? ENDS[name] : BLOCKS.has(name) ? 'p' : undefined;
  return {
    name,
    isBlock: BLOCKS.has(name),
    isVoid: VOID.has(name),
    statesFacts: FACTS.has(name),
    ends: ends === undefined ? undefined : setOf(ends),
    skipTo: SOURCES.has(name) ? new RegExp(`<(/)${name}[\\s/>]`, 'gi') : UNWANTED.has(name) ? new RegExp(`<(?:(/${name}[\\s>])|${name}[\\s>]|script|a\\s[^<>]*hreflang)`, 'gi') : undefined,
  };
}

const COMMON = [...BLOCKS, ...VOID, ...FACTS, ...SOURCES, ...UNWANTED, ...FORMATTING, 'label', 'picture'];
const TAGS = new Map([...COMMON, ...Object.keys(ENDS)].map((name) => [name, tagNamed(name)]));
const tagOf = (written: string): Tag =>
  TAGS.get(written) ?? TAGS.get(written.toLowerCase()) ?? tagNamed(written.toLowerCase());

const nothing = (): void => {};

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
  private tag = tagOf('p');
  private opening = this.parent;
  private attribute = '';
  private value = '';

  constructor(private readonly visitor: Visitor) {}

  through(html: string): void {
    for (this.rest = html; this.resumeAt >= 0;) {
      [this.rest, this.resumeAt] = [this.rest.slice(this.resumeAt), -1];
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
    const tag = (this.tag = tagOf(this.rest.slice(start, end)));
    while (tag.ends?.has(this.parent.name)) this.close();
    this.opening = new Element(tag.name, this.parent, tag.isBlock);
    if (tag.statesFacts) this.opening.attributes = {};
  }

  onattribname(start: number, end: number): void {
    const mayMatter = this.opening.attributes ? true : end - start <= 8 && !this.tag.isVoid;
    this.attribute = mayMatter ? this.rest.slice(start, end).toLowerCase() : '';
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
    else if (element.attributes || name === 'hreflang' || name === 'rel' || name === 'content' || name === 'datetime')
      (element.attributes ??= {})[name] ??= decodedValue(value);
  }

  onopentagend(end: number): void {
    const { isVoid, skipTo } = this.tag;
    const element = this.opening;
    if (++this.depth > limits.elementDepth) throw new InputError(tooDeep);
    this.visitor.open((this.parent = element));
    if (isVoid) return this.close();
    if (!skipTo) return;
    skipTo.lastIndex = end;
    const found = skipTo.exec(this.rest);
    if (found?.[1] === undefined) return;
    this.visitor.source(this.rest.slice(end + 1, found.index), element);
    this.restartAt(found.index);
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
    const { name, isBlock } = tagOf(this.rest.slice(start, end));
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
    this.visitor.text(text.includes('&') ? decodeHTML(text) : text, this.parent);
  }

  onattribentity = nothing;
  ontextentity = nothing;
  oncdata = nothing;
  oncomment = nothing;
  ondeclaration = nothing;
  onprocessinginstruction = nothing;
  onend = nothing;
}

export const decodedValue = (value: string): string => (value.includes('&') ? decodeHTMLAttribute(value) : value);

/** One pass over HTML, however broken. */
export const walk = (html: string, visitor: Visitor): void => new Walk(visitor).through(html);
