import MarkdownIt from 'markdown-it';
import { linearise, type LinearPage } from '../html/linearise.js';
import { escapeStrayTags, KEPT_BREAK } from './signs.js';

const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\n(?=[\w"#-]+.*[:=])([^]{0,20000}?)\n(?:\1|\.\.\.)[ \t]*(?:\n|$)/;
/** What site generators add: footnotes, heading ids and attributes, admonitions, imports, and tags on a line of their own. */
const EXTENSIONS =
  /^\[\^[^\]\n]{1,40}\]:|\[\^[^\]\n]{1,40}\]|[ \t]?\{:? ?[#.][\w-][^{}\n]{0,200}\}|^(?::::|!!!|\?\?\?).*|(?<=^> ?)\[![A-Z]+\]|^(?:import .* from .*|export (?:const|default) .*)|\{\{[<%][^{}]{0,500}[>%]\}\}|\{%[^{}]{0,500}%\}|\{\/\*[^{}]{0,500}\*\/\}|(?<=^[ \t>]{0,12}[-*] )\[[ xX]\] /gm;

/** Each of those has one of these, which are far quicker to look for. */
const EXTENSION_SIGNS = ['[^', '{', ':::', '!!!', '???', '[!', 'import ', 'export ', '[ ] ', '[x] ', '[X] '];
/** An address that needs no escaping, as nearly all do. */
const PLAIN_ADDRESS = /^(?:https?:\/\/[a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){1,3})?\/[\w\-./?=&#,+]*$/;

/** Some keyboards type a no-break space after the `#` of a heading. */
function withoutExtensions(source: string): string {
  const spaced = source.includes('\u00a0') ? source.replace(/^(#{1,6}|[-*+>])\u00a0/gm, '$1 ') : source;
  return EXTENSION_SIGNS.some((sign) => spaced.includes(sign)) ? spaced.replace(EXTENSIONS, '') : spaced;
}

function renderer(keepsLines: boolean): InstanceType<typeof MarkdownIt> {
  const markdown = new MarkdownIt({ html: true });
  const escaped = markdown.normalizeLink.bind(markdown);
  markdown.normalizeLink = (url) => (PLAIN_ADDRESS.test(url) ? url : escaped(url));
  markdown.renderer.rules.fence = markdown.renderer.rules.code_block = () => '<hr>';
  if (keepsLines) markdown.disable('code').renderer.rules.softbreak = () => KEPT_BREAK;
  return markdown;
}
const [forFiles, forFields] = [renderer(false), renderer(true)];

/** Markdown's prose, without its code blocks and images, and the simple fields of its front matter. */
export function fromMarkdown(
  source: string,
): Pick<LinearPage, 'text' | 'marks' | 'structure'> & { fields: Map<string, string> } {
  const [matter = '', , body = ''] = FRONT_MATTER.exec(source) ?? [];
  const fields = new Map(
    [...body.matchAll(/^(\w+) ?[:=] *["']?([^>|\s].*?)["']?[ \t]{0,20}$/gm)].map(([, key, value]) => [key, value]),
  );
  const { text, marks, structure } = linearise(forFiles.render(withoutExtensions(source.slice(matter.length))));
  return { text, marks, structure, fields };
}

/** Markdown in a text field, where a line break may part paragraphs and an indent is no code. */
export function htmlOfMarkdown(text: string): string {
  return forFields.render(escapeStrayTags(withoutExtensions(text.replace(FRONT_MATTER, ''))));
}
