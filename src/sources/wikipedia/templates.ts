import { HOLE } from '../markup/holes.js';
import { renderTemplate } from './known-templates.js';

const MAX_DEPTH = 40;

function render(body: string, lang: string): string {
  const [head, ...all] = body.replace(/^formatnum:/i, 'formatnum|').split(/\|(?![^[\]]{0,200}\]\])/);
  const args: string[] = [];
  const named = new Map<string, string>();
  for (const arg of all) {
    const [, key, value] = /^([^=[<]{1,30})=([^]*)/.exec(arg) ?? [];
    if (key === undefined) args.push(arg.trim());
    else if (/^\s*[1-9]\s*$/.test(key)) args[Number(key) - 1] = value.trim();
    else named.set(key.trim(), value.trim());
  }
  const name = head.trim().toLowerCase().replaceAll('_', ' ');
  return renderTemplate({ name, args: Array.from(args, (arg) => arg ?? ''), named, lang }) ?? HOLE;
}

/** Replaces templates, innermost first, and removes tables, in one pass. */
export function withoutTemplates(wikitext: string, lang: string): string {
  const open: { closer: string; before: string }[] = [];
  let [text, from] = ['', 0];
  for (const { 0: found, index } of wikitext.matchAll(/\{\{|\}\}|^[: ]{0,4}\{\||^ {0,4}\|\}(?!\})/gm)) {
    const mark = found.slice(-2);
    text += wikitext.slice(from, index);
    from = index + found.length;
    if (mark[0] === '{' && open.length < MAX_DEPTH) {
      open.push({ closer: mark === '{{' ? '}}' : '|}', before: text });
      text = '';
    } else if (mark === open.at(-1)?.closer) text = open.pop()!.before + (mark === '}}' ? render(text, lang) : '\n');
  }
  // What was never closed is ordinary text, as MediaWiki shows it.
  return [...open.map(({ before }) => before), text + wikitext.slice(from)].join(HOLE);
}
