import { decodeHTMLStrict } from 'entities';
import type { Mark } from '../../records/document.js';
import { splitSentences } from '../../text/sentences.js';
import { TextBuilder } from '../html/text-builder.js';
import { HOLE, withoutTemplates } from './templates.js';

/** A link is carried through the cleaning as `OPEN number SEPARATOR words CLOSE`. */
const [OPEN, SEPARATOR, CLOSE] = ['\ufff9', '\ufffa', '\ufffb'];
const CATEGORY_NAMESPACE = 14;
const mediaFile =
  /^[^:|]{1,20}:\s*([^|]{1,240}\.(?:jpe?g|png|svg|gif|tiff?|webp|og[gav]|webm|pdf|mp3|wav))\s*(?:\||$)/i;
const imageOption = /^([\p{Ll}_-]{1,12}|\d*x?\d+\s?\p{L}{2,4}|[\p{L} ]{1,16}=.*)$/u;
const categories = /^(categor|catégor|kategor|категори|分类|分類|تصنيف)[^:]{0,4}:/i;

/** Removes elements such as `<ref>` with their content, in time linear in the text even when they never close. */
function withoutElements(wikitext: string): string {
  const tags =
    /<!--|-->|<(\/?)(ref|references|math|chem|score|timeline|syntaxhighlight|source|pre|table|imagemap|mapframe)\b[^<>]{0,500}>/gi;
  let [text, from] = ['', 0];
  let inside: string | undefined;
  for (const { 0: tag, 1: slash, 2: element, index } of wikitext.matchAll(tags)) {
    const name = element?.toLowerCase() ?? 'comment';
    const closes = slash === '/' || tag === '-->';
    if (inside === undefined) text += wikitext.slice(from, index) + (/^(math|chem)$/.test(name) ? HOLE : '');
    else if (name !== inside || !closes) continue;
    inside = closes || tag.endsWith('/>') ? undefined : name;
    from = index + tag.length;
  }
  return inside === 'comment' ? text : text + wikitext.slice(from);
}

/** A sentence with a hole would teach a translator to invent words, so it is left out; a hole in brackets costs only those. */
function withoutHoles(line: string, lang: string): string {
  if (!line.includes(HOLE)) return line;
  const mended = line
    .replace(/ ?[(（][^()（）]{0,400}[)）]/g, (aside) => (aside.includes(HOLE) ? '' : aside))
    .replace(/(?<=[.。,;:!?]["”»]?)\ufffc+/g, '')
    .replace(/(?<=[\p{L}\ufffb])\ufffc+(?=[.,;])/gu, '');
  const sentences = splitSentences(mended, lang).map(({ start, end }) => mended.slice(start, end));
  return sentences.filter((sentence) => !sentence.includes(HOLE)).join(' ');
}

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
    for (const piece of withoutHoles(paragraph, lang).split(/(\ufff9\d+\ufffa|\ufffb)/)) {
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
    const [target, ...label] = inner.split('|');
    if (categories.test(target) || target.startsWith(category) || (/^[a-z-]{2,12}:/.test(target) && label.length === 0))
      return trail;
    return `${OPEN}${targets.push(target.replace(/^:/, '')) - 1}${SEPARATOR}${label.join('|') || target.replace(/^:/, '')}${trail}${CLOSE}`;
  };
  const source = withoutTemplates(withoutElements(wikitext.replace(/[\ufff9-\ufffc]/g, '')))
    .replace(/'{2,5}|__[A-ZÀ-Þ_]{3,30}__|<\/?[a-zA-Z][^<>\n]{0,300}>/g, (markup) => (/^<br/i.test(markup) ? ' ' : ''))
    .replace(/-\{(?:[\w-]{1,10}[:|])?([^{};]{0,200})[^{}]{0,400}\}-/g, '$1')
    .replace(/(?<!\[)\[(?:https?:)?\/\/[^\s\]]{1,1000} ?([^[\]]{0,500})\]/g, '$1')
    .replace(/\[\[([^[\]\n]{1,1000})\]\](\p{Ll}{0,10})/gu, replaceLink);
  let prose: string[] = [];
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
    if (!isProse || images.length > 0) endProse();
    for (const image of [...images, line]) if (mediaFile.test(image)) writeCaption(image);
    if (isProse) prose.push(line);
    else if (heading) writeParagraph(heading, 'heading');
    else if (/^[*#:;]/.test(line))
      writeParagraph(line.replace(/^[*#:;]+/, ''), /^[*#]/.test(line) ? 'list-item' : undefined);
  }
  endProse();
  return { text: builder.text, marks: builder.marks.sort((a, b) => a.start - b.start) };
}
