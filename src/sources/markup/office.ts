import { InputError } from '../../records/errors.js';
import { zipMembers } from '../bytes/archives.js';
import { ByteReader, type Bytes } from '../bytes/byte-reader.js';
import { decodeStream } from '../bytes/decode.js';
import { limits, tooLarge } from '../limits.js';
import { childrenNamed, textOf, type XmlElement, xmlElements } from '../xml.js';
import { HOLE, withoutHoles } from './holes.js';
import { inFont, type Look, propertyOf, STYLES, Styles } from './office-styles.js';
import { superscript } from './superscripts.js';

/** The parts that hold the text, in the order they are read. Headers, footers and comments are in others. */
const PARTS = [/^word\/document\d*\.xml$|^content\.xml$/, /^word\/footnotes\.xml$/, /^word\/endnotes\.xml$/];
const PARAGRAPHS = ['w:p', 'text:p', 'text:h'];
/** Deleted text, ruby, comments, labels, generated lists, and a second copy of each drawing for old readers. */
const UNSEEN = `w:del w:movefrom w:ppr w:rpr w:rt mc:fallback office:annotation office:binary-data svg:title svg:desc
  text:tracked-changes text:note-citation text:ruby-text text:number text:script text:table-of-content text:table-index
  text:alphabetical-index text:illustration-index text:object-index text:user-index`.split(/\s+/);
/** A picture is a word only in the middle of a sentence. */
const PICTURE = '\ufff9';
const SIGNS: Record<string, string> = {
  'w:tab': ' ',
  'w:ptab': ' ',
  'w:br': '\n',
  'w:cr': '\n',
  'w:nobreakhyphen': '-',
  'w:object': HOLE,
  'text:s': ' ',
  'text:tab': ' ',
  'text:line-break': '\n',
};
/** A line break that the sentence runs across comes before a small letter, or after a full line with no stop. */
const LINE_END = /\n(?! {0,9}\p{Ll})(?<![^\n]{70}[\p{Ll},] ?\n)/u;

/** A field of Word is its code and then its result, which may run over many paragraphs. */
interface Field {
  code: string;
  hasResult: boolean;
}

const isShown = ({ code, hasResult }: Field): boolean => hasResult && !/^\s*(TOC|TOA|INDEX)\b/i.test(code);
/** These draw a sign or a formula, and have no result. */
const isDrawn = (code = ''): boolean => /^\s*(SYMBOL|EQ)\b/i.test(code);

/** A formula on one level, such as h<3, is text. One with fractions, powers or the like is not. */
function formulaOf(formula: XmlElement): string {
  const parts = formula.children
    .filter((child) => typeof child !== 'string')
    .filter(({ name }) => !UNSEEN.includes(name));
  return parts.every(({ name }) => name === 'm:r') ? parts.map((run) => textOf(run)).join('') : HOLE;
}

/** What stands in the line for a drawing; nothing for one that floats beside it. */
function drawingOf(node: XmlElement): string {
  if (node.name === 'wp:inline' || (node.name === 'v:shape' && !/absolute/.test(node.attributes.style ?? '')))
    return PICTURE;
  if (node.attributes['text:anchor-type'] !== 'as-char') return '';
  return childrenNamed(node, 'draw:object').length > 0 ? HOLE : PICTURE;
}

function linesOf(written: string): string[] {
  const text = written
    .replaceAll('\u00ad', '')
    .replace(/\p{Co}/gu, PICTURE)
    .replace(/(?<=[\p{L}\p{N},][ \xa0]?)\ufff9{1,9}(?=[ \xa0]?[^\s\ufff9])/gu, HOLE)
    .replaceAll(PICTURE, '');
  return text.split(LINE_END).map((line) => withoutHoles(line.replace(/[ \t\r\n]+/g, ' ').trim(), 'und'));
}

/** Reads the paragraphs of one part in order. */
class PartReader {
  #fields: Field[] = [];
  /** The text of paragraphs whose ends were deleted. */
  #carried = '';

  constructor(readonly styles: Styles) {}

  /** The text of a paragraph, and then that of the text boxes and notes inside it. */
  textsOf(block: XmlElement): string[] {
    const inner: string[] = [];
    const parts = [this.#carried];
    this.#carried = '';
    const write = (text: string, look: Look): void => {
      if (look.isHidden || !this.#fields.every(isShown)) return;
      parts.push(look.isRaised ? superscript(parts.slice(-3).join(''), text) : text);
    };
    const visit = (node: XmlElement | string, around: Look): void => {
      // OpenDocument has its text bare, and Word only in w:t.
      if (typeof node === 'string') {
        if (block.name !== 'w:p') write(inFont(node.replace(/\s+/g, ' '), around.font), around);
        return;
      }
      const { name, attributes } = node;
      if (UNSEEN.includes(name)) return;
      if (node !== block && PARAGRAPHS.includes(name)) {
        if (!around.isHidden) for (const text of new PartReader(this.styles).textsOf(node)) inner.push(text);
        return;
      }
      const look = { ...around, ...this.styles.lookOf(node) };
      if (name === 'w:t') write(inFont(textOf(node), look.font), look);
      else if (name === 'w:sym')
        write(inFont(String.fromCharCode(parseInt(attributes['w:char'], 16)), attributes['w:font']), look);
      else if (name === 'm:omath') write(formulaOf(node), look);
      else if (name === 'w:instrtext' && this.#fields.length > 0) this.#fields.at(-1)!.code += textOf(node);
      else if (name === 'w:fldchar') write(this.#passField(attributes['w:fldchartype']), look);
      else if (isDrawn(attributes['w:instr'])) write(HOLE, look);
      else if (Object.hasOwn(SIGNS, name)) write(SIGNS[name], look);
      else {
        if (drawingOf(node)) write(drawingOf(node), look);
        for (const child of node.children) visit(child, look);
      }
    };
    visit(block, {});
    this.#fields = this.#fields.filter(({ hasResult }) => hasResult);
    const mark = propertyOf(block, 'w:ppr', 'w:rpr');
    if (mark && ['w:del', 'w:movefrom'].some((name) => childrenNamed(mark, name).length > 0))
      this.#carried = parts.splice(0).join('');
    return [...linesOf(parts.join('')).filter(Boolean), ...inner];
  }

  /** What is left if the last paragraph's end was deleted. */
  rest(): string[] {
    return linesOf(this.#carried).filter(Boolean);
  }

  #passField(step: string): string {
    if (step === 'begin') this.#fields.push({ code: '', hasResult: false });
    else if (step === 'end') return isDrawn(this.#fields.pop()?.code) ? HOLE : '';
    else if (this.#fields.length > 0) this.#fields.at(-1)!.hasResult = true;
    return '';
  }
}

async function* elementsOf(bytes: Bytes, names: string[]): AsyncGenerator<XmlElement> {
  const reader = new ByteReader(bytes);
  yield* xmlElements(decodeStream(await reader.peek(1024), reader.stream()), names);
}

/**
 * The paragraphs of a Word (.docx) or OpenDocument text file, with tracked changes accepted. The XML is streamed a
 * paragraph at a time, where a converter would hold the whole file as a tree.
 */
export async function officeText(zip: Buffer): Promise<string> {
  const styles = new Styles();
  for await (const { name, bytes } of zipMembers(zip, true))
    if (/^(word\/)?styles\d*\.xml$/.test(name)) for await (const style of elementsOf(bytes, STYLES)) styles.add(style);
  const parts = PARTS.map((): string[] => []);
  let [chars, hasBody] = [0, false];
  for await (const { name, bytes } of zipMembers(zip, true)) {
    const part = PARTS.findIndex((pattern) => pattern.test(name));
    if (part < 0) continue;
    const reader = new PartReader(styles);
    for await (const element of elementsOf(bytes, [...PARAGRAPHS, ...UNSEEN, ...STYLES, 'text:section'])) {
      hasBody ||= part === 0 && /^(w|text):/.test(element.name);
      if (STYLES.includes(element.name)) styles.add(element);
      for (const text of reader.textsOf(element)) {
        parts[part].push(text);
        if ((chars += text.length + 2) > limits.documentChars)
          throw new InputError(tooLarge('its text', limits.documentChars));
      }
    }
    parts[part].push(...reader.rest());
  }
  if (!hasBody)
    throw new InputError('it is not a Word document, or not as Word writes one; save it as .docx, PDF or plain text');
  return parts.flat().join('\n\n');
}
