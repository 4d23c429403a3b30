import { lowered, raised } from '../markup/superscripts.js';
import { HOLE } from '../markup/holes.js';

const UNSEEN = 'ref|references|timeline|table|imagemap|mapframe|includeonly';
/** These show something that is not words. */
const WORDLESS = 'math|chem|ce|score|syntaxhighlight|source|pre|hiero|graph|maplink';
const TAGS = new RegExp(`<!--|-->|<(/?)(${UNSEEN}|${WORDLESS})\\b[^<>]{0,500}>`, 'gi');
const ORDINAL_ENDING = /^(?:st|nd|rd|th|e|es|er|ers|re|res|ème|me|mes|lle|gr|o|a|os|as|r|[ºª])$/;

/** Removes elements such as `<ref>` with their content, in time linear in the text even when they never close. */
export function withoutElements(marked: string): string {
  const wikitext = marked.replace(/<nowiki>([^<]{0,2000})<\/nowiki>/gi, (_, text: string) =>
    text.replace(/[[\]{}|'*#=]/g, (sign) => `&#${sign.charCodeAt(0)};`),
  );
  let [text, from] = ['', 0];
  let inside: string | undefined;
  for (const { 0: tag, 1: slash, 2: element, index } of wikitext.matchAll(TAGS)) {
    const name = element?.toLowerCase() ?? 'comment';
    const closes = slash === '/' || tag === '-->';
    if (inside === undefined) text += wikitext.slice(from, index) + (WORDLESS.split('|').includes(name) ? HOLE : '');
    else if (name !== inside || !closes) continue;
    inside = closes || tag.endsWith('/>') ? undefined : name;
    from = index + tag.length;
  }
  return inside === 'comment' ? text : text + wikitext.slice(from);
}

function shifted(_: string, tag: string, content: string): string {
  const text = content
    .replace(/&minus;|–/g, '−')
    .replace(/'{2,}/g, '')
    .trim();
  if (tag.toLowerCase() === 'sub') return lowered(text) ?? HOLE;
  return raised(text) ?? (ORDINAL_ENDING.test(text) ? text : /^\[.*\]$/.test(text) ? '' : HOLE);
}

/** As in MediaWiki, the bold that a line never closes is an apostrophe and italics: l'''Iliade''. */
function withoutEmphasis(line: string): string {
  const isOdd = (pattern: RegExp): boolean => (line.match(pattern)?.length ?? 0) % 2 === 1;
  const hasApostrophe = isOdd(/(?<!')(?:'{3,5})(?!')/g) && isOdd(/(?<!')(?:''|'{5})(?!')/g);
  const elided = /(?<=(?<![\p{L}])(?:\p{L}|qu))'''(?!')/u;
  const mended = hasApostrophe ? line.replace(elided.test(line) ? elided : /(?<=\p{L})'''(?!')/u, '&#39;') : line;
  return mended.replace(/'{2,}/g, (quotes) => (quotes.length === 4 || quotes.length > 5 ? "'" : ''));
}

/** Emphasis and HTML tags go, and raised or lowered digits keep their place: 10<sup>4</sup> is 10⁴. */
export function withoutFormatting(wikitext: string): string {
  return wikitext
    .replace(/<(su[bp])\b[^<>]{0,200}>([^<\n]{0,100})<\/\1>/gi, shifted)
    .replace(/[^\n]+/g, (line) => (line.includes("''") ? withoutEmphasis(line) : line))
    .replace(/__[A-ZÀ-Þ_]{3,30}__|<\/?[a-zA-Z][^<>\n]{0,300}>/g, (markup) =>
      /^<\/?(br|p|div|blockquote|li)\b/i.test(markup) ? ' ' : /^<su[bp]\b/i.test(markup) ? HOLE : '',
    );
}
