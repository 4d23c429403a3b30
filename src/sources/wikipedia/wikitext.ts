import { decodeHTMLStrict } from 'entities';
import type { Mark } from '../../records/document.js';
import { TextBuilder } from '../html/text-builder.js';
import { HOLE, withoutHoles } from '../markup/holes.js';
import { withoutElements, withoutFormatting } from './elements.js';
import { linkOf } from './links.js';
import { withoutTemplates } from './templates.js';

/** A link is carried through the cleaning as `OPEN number SEPARATOR words CLOSE`. */
const [OPEN, SEPARATOR, CLOSE] = ['\ufff9', '\ufffa', '\ufffb'];
const CATEGORY_NAMESPACE = 14;
const mediaFile =
  /^[^:|]{1,20}:\s*([^|]{1,240}\.(?:jpe?g|png|svg|gif|tiff?|webp|og[gav]|webm|pdf|mp3|wav))\s*(?:\||$)/i;
const imageOption = /^([\p{Ll}_-]{1,12}|\d*x?\d+\s?\p{L}{2,4}|[\p{L} ]{1,16}=.*)$/u;
const ENDS_IN_STOP = /[\p{Sentence_Terminal}]["”»)\ufffb\ufffc]*$/u;

/** An article's prose, with marks for its links, captions, list items and headings. A link's target is the title it names. */
export function plainText(
  wikitext: string,
  lang: string,
  namespaces: Map<number, string>,
): { text: string; marks: Mark[] } {
  const builder = new TextBuilder();
  const targets: string[] = [];
  const category = `${namespaces.get(CATEGORY_NAMESPACE)}:`;
  const writeParagraph = (paragraph: string, type?: Mark['type'], target?: string): void => {
    const block = type && builder.openMark(type, target);
    let link: Mark | undefined;
    for (const piece of withoutHoles(paragraph.replace(/\[\[|\]\]|\{\{|\}\}/g, HOLE), lang).split(
      /(\ufff9\d+\ufffa|\ufffb)/,
    )) {
      if (link && (piece[0] === OPEN || piece === CLOSE)) link = void builder.closeMark(link);
      if (piece[0] === OPEN) link = builder.openMark('link', targets[parseInt(piece.slice(1))]);
      else if (piece !== CLOSE) builder.write(decodeHTMLStrict(piece));
    }
    for (const mark of [link, block]) if (mark) builder.closeMark(mark);
    builder.endParagraph();
  };
  const writeCaption = (inner: string): void => {
    const caption = inner
      .split('|')
      .slice(1)
      .findLast((part) => !imageOption.test(part.trim()));
    if (caption) writeParagraph(caption, 'caption', mediaFile.exec(inner)![1].replaceAll('_', ' ').trim());
  };
  const replaceLink = (whole: string, inner: string, trail: string): string => {
    if (mediaFile.test(inner)) return whole;
    const { words = HOLE, title } = linkOf(inner, category);
    return title === undefined
      ? words + trail
      : `${OPEN}${targets.push(title) - 1}${SEPARATOR}${words}${trail}${CLOSE}`;
  };
  const source = withoutFormatting(withoutTemplates(withoutElements(wikitext.replace(/[\ufff9-\ufffc]/g, '')), lang))
    .replace(/-\{(?:[\w-]{1,10}[:|])?([^{};]{0,200})[^{}]{0,400}\}-/g, '$1')
    .replace(/(?<!\[)\[(?:https?:)?\/\/[^\s\]]{1,1000} ?([^[\]]{0,500})\]/g, '$1')
    .replace(/\[\[([^[\]\n]{1,1000})\]\](\p{Ll}{0,10})/gu, replaceLink);
  let prose: string[] = [];
  let followsGap = false;
  const endProse = (): void => {
    writeParagraph(prose.join(' '));
    prose = [];
  };
  for (const written of source.split('\n')) {
    const images: string[] = [];
    const line = written.replace(/\[\[([^[\]]{1,3000})\]\]/g, (_, inner: string) => (images.push(inner), '')).trim();
    const heading = /^={2,6}([^=].{0,300}?)=+$/.exec(line)?.[1];
    const isProse =
      heading === undefined && /^[^*#:;|!]/.test(line) && !mediaFile.test(line) && /[^\ufffc\s-]/.test(line);
    // A formula or a quotation on a line of its own may stand in the middle of a sentence.
    const isGap = /^[:\s]*\ufffc[\ufffc\s.,;]*$/.test(line);
    if (isGap && prose.length > 0 && !ENDS_IN_STOP.test(prose.at(-1)!)) prose.push(HOLE);
    if (!isProse || images.length > 0) endProse();
    if (isProse && followsGap && /^\p{Ll}/u.test(line)) prose.push(HOLE);
    if (line !== '') followsGap = isGap;
    for (const image of [...images, line]) if (mediaFile.test(image)) writeCaption(image);
    if (isProse) prose.push(line);
    else if (heading) writeParagraph(heading, 'heading');
    else if (/^[*#:;]/.test(line))
      writeParagraph(line.replace(/^[*#:;]+/, ''), /^[*#]/.test(line) ? 'list-item' : undefined);
  }
  endProse();
  return { text: builder.text, marks: builder.marks.sort((a, b) => a.start - b.start) };
}
