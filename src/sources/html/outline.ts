import type { Mark } from '../../records/document.js';
import { raised } from '../markup/superscripts.js';
import { decodedValue, type Element, type Visitor, walk } from './elements.js';
import { noteElement, noteLinkedData, type PageFacts } from './page-facts.js';
import { hidingOf, isUnwanted, Role } from './roles.js';

/** The text between two boundaries of blocks. */
export interface Paragraph {
  text: string;
  /** The innermost element that holds all of it. */
  holder: Element;
  links: { start: number; end: number; href: string }[];
}

/** A page as a list of paragraphs, each of which knows the elements around it. */
export interface Outline {
  paragraphs: Paragraph[];
  /** Each block, once where it starts and once where it ends, with the paragraphs between. */
  sequence: (Element | Paragraph)[];
  facts: PageFacts;
}

const SPACES = /[ \t\r\n\f]{2,}|[\t\r\n\f\u2028\u2029]/g;
const DROP_CAP = /drop-?_?cap|initial|first-?_?letter|lettrine|capitular/i;
const FINAL_STOP = /(?:[\p{Sentence_Terminal}\u0df4\u0f0d」』”»“"]|[:፡]{2})['’«)\]]*$/u;

export const endsSentence = (text: string): boolean => text.endsWith('.') || FINAL_STOP.test(text.slice(-4));

const isDigit = (sign = ''): boolean => sign >= '0' && sign <= '9';

/** What the elements around a piece of text make of it. Hidden blocks are kept, since some hold the rest of a story. */
interface Setting {
  shown: 'yes' | 'only in a block' | 'no';
  link: Element | undefined;
}
const PLAIN: Setting = { shown: 'yes', link: undefined };
const UNSEEN: Setting = { shown: 'no', link: undefined };

function settingIn(element: Element, outer: Setting): Setting {
  if (outer === UNSEEN) return outer;
  const roles = hidingOf(element);
  if (roles & Role.unseen) return UNSEEN;
  const shown = element.isBlock ? 'yes' : roles & Role.folded ? 'only in a block' : outer.shown;
  const link = element.href !== '' && element.name === 'a' ? element : outer.link;
  return shown === outer.shown && link === outer.link ? outer : { shown, link };
}

const areApart = (a: Element, b: Element): boolean => a !== b && a.parent !== b && b.parent !== a;

class Outliner implements Visitor, Outline {
  readonly paragraphs: Paragraph[] = [];
  readonly sequence: (Element | Paragraph)[] = [];
  readonly facts: PageFacts = { alternates: [], titles: [], summaries: [], dates: [] };
  private current: Paragraph | undefined;
  private gap: '' | ' ' | '\n' = '';
  /** The open elements, and the settings of as many as have had text: most never do. */
  private readonly opened: Element[] = [];
  private readonly settings: Setting[] = [];
  /** The fewest elements that have been open since the paragraph began. */
  private shallowest = 0;
  /** The last piece of text. To look at the end of the paragraph instead would copy it each time. */
  private last: { words: string; parent: Element; link: Element | undefined } | undefined;

  open(element: Element): boolean {
    if (element.isBlock) this.boundary(element);
    else if (element.name === 'br') this.lineBreak(element);
    element.first = this.paragraphs.length - (this.current ? 1 : 0);
    this.opened.push(element);
    if (
      element.attributes ||
      element.itemprop !== '' ||
      element.name === 'time' ||
      element.name === 'base' ||
      element.name === 'html'
    )
      noteElement(this.facts, element);
    return !isUnwanted(element);
  }

  close(element: Element): void {
    this.opened.pop();
    if (this.settings.length > this.opened.length) this.settings.pop();
    if (this.shallowest > this.opened.length) this.shallowest = this.opened.length;
    element.end = this.paragraphs.length;
    const { name, parent = element } = element;
    if (element.hasPicture || name === 'img' || name === 'picture' || name === 'video') parent.hasPicture = true;
    if (element.hasControl || name === 'button' || name === 'input') parent.hasControl = true;
    if (element.isBlock) this.boundary(element);
  }

  source(text: string, { attributes }: Element): void {
    if (attributes?.type?.includes('ld+json')) noteLinkedData(this.facts, text);
  }

  space(): void {
    this.gap ||= ' ';
  }

  text(piece: string, parent: Element): void {
    if (parent.name === 'title') this.facts.title ??= piece.replace(/\s+/g, ' ').trim();
    const { opened, settings } = this;
    while (settings.length < opened.length) settings.push(settingIn(opened[settings.length], settings.at(-1) ?? PLAIN));
    const { shown, link } = settings.at(-1) ?? PLAIN;
    if (shown !== 'yes') return;
    const last = this.current && this.last;
    // 10⁴ is not 104.
    if (parent.name === 'sup' && last) piece = raised(piece) ?? piece;
    const words = piece.trim().replace(SPACES, ' ');
    // A no-break space at an edge is kept as a space, so that a paragraph never starts or ends with one.
    if (piece.charCodeAt(0) !== words.charCodeAt(0)) this.gap ||= ' ';
    if (words === '') return;
    if (last && this.gap === '\n' && (link || parent !== last.parent) && !/^\p{Ll}/u.test(words))
      this.current = undefined;
    // A style sheet parts two fields of a byline, which would otherwise read as one number.
    if (last && isDigit(words[0]) && isDigit(last.words.at(-1)) && areApart(parent, last.parent)) this.gap ||= ' ';
    this.write(words, parent, link);
    this.gap = piece.charCodeAt(piece.length - 1) === words.charCodeAt(words.length - 1) ? '' : ' ';
    this.last = { words, parent, link };
  }

  private write(words: string, parent: Element, link: Element | undefined): void {
    const paragraph = this.current ?? this.begin(parent);
    if (paragraph.text !== '') paragraph.holder = this.opened[this.shallowest - 1] ?? parent.block;
    paragraph.text += paragraph.text === '' ? words : this.gap + words;
    const { links } = paragraph;
    const end = paragraph.text.length;
    if (link && link === this.last?.link && links.length > 0) links[links.length - 1].end = end;
    else if (link) links.push({ start: end - words.length, end, href: link.href });
  }

  private begin(holder: Element): Paragraph {
    const paragraph: Paragraph = { text: '', holder, links: [] };
    const before = this.paragraphs.at(-1);
    // A drop cap may be a block of its own.
    if (before && before.text.length <= 2 && DROP_CAP.test(`${before.holder.class} ${before.holder.block.class}`))
      [paragraph.text, before.text, before.links, this.gap] = [before.text, '', [], ''];
    this.shallowest = this.opened.length;
    this.paragraphs.push(paragraph);
    this.sequence.push(paragraph);
    return (this.current = paragraph);
  }

  private boundary(block: Element): void {
    this.current = undefined;
    this.sequence.push(block);
  }

  /** One break inside a sentence only wraps a line, which the sentence splitter can tell from a line of verse. */
  private lineBreak(element: Element): void {
    if (this.current && this.gap !== '\n' && !endsSentence(this.last!.words)) this.gap = '\n';
    else this.boundary(element);
  }
}

export function outline(html: string): Outline {
  const outliner = new Outliner();
  walk(html, outliner);
  return outliner;
}

export const isHeading = (name: string): boolean => name.length === 2 && name >= 'h1' && name <= 'h6';

function markTypeOf(block: Element): Mark['type'] | undefined {
  const { name } = block.name === 'p' || block.name === 'div' ? (block.parent ?? block) : block;
  if (name === 'li') return 'list-item';
  if (name === 'figcaption' || name === 'caption') return 'caption';
  return isHeading(name) ? 'heading' : undefined;
}

/** Paragraphs as one text, with a blank line between. */
export function render(paragraphs: readonly Paragraph[]): { text: string; marks: Mark[] } {
  const marks: Mark[] = [];
  let at = 0;
  for (const { text, holder, links } of paragraphs) {
    const type = markTypeOf(holder.block);
    if (type) marks.push({ type, start: at, end: at + text.length });
    for (const { start, end, href } of links)
      marks.push({ type: 'link', start: at + start, end: at + end, target: decodedValue(href).slice(0, 300) });
    at += text.length + 2;
  }
  return { text: paragraphs.map(({ text }) => text).join('\n\n'), marks };
}
