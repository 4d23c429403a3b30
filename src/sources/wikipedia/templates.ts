/** Stands where a template could not be turned into words. */
export const HOLE = '\ufffc';

const MAX_DEPTH = 40;

/** Footnotes and maintenance tags, which print nothing inside the sentence. */
const silent =
  /^(sfn|efn|harv|ref|rp$|r$|cit|cn$|fact$|clarify|anchor|ancre|anker|note|nota|réf|dead link|update|actualizar|when$|who$)/;
/** Templates that print their last argument, and ones that print all of theirs, as the large wikis name them. */
const lastArgument =
  /^(lang|langue|nowrap|nobr|nobreak|esd|small|smaller|big|em|transl|transliteration|formatnum|ipa|sic|citation$|versalita|lang-\w+|\w\ws)$/;
const allArguments = /^(date-?|fecha|datum|unité|unidad|nombre|nb|num|heure|val)$/;
const firstArgument = /^(abbr|abréviation|ill|lien|link-\w+|le|tsl|nihongo|tooltip|circa)$/;
const constants: Record<string, string> = {
  nbsp: ' ',
  snd: ' – ',
  spnd: ' – ',
  ndash: '–',
  mdash: '—',
  "'": "'",
  "'s": "'s",
  ',': '',
  '1er': '1er',
  e: 'e',
};

function render(body: string): string {
  const [head, ...all] = body.replace(/^formatnum:/i, 'formatnum|').split(/\|(?![^[\]]{0,200}\]\])/);
  const name = head.trim().toLowerCase();
  const args = all.filter((arg) => !/^[^=[]{1,30}=/.test(arg)).map((arg) => arg.trim());
  if (Object.hasOwn(constants, name)) return constants[name];
  if (name === 'convert' || name === 'cvt') return args.slice(0, /^(to|and|or|[-–])$/.test(args[1]) ? 4 : 2).join(' ');
  if (args.length > 0 && lastArgument.test(name)) return args.at(-1)!;
  if (args.length > 0 && allArguments.test(name)) return args.slice(0, 3).join(' ').trim();
  if (args.length > 0 && firstArgument.test(name)) return args[0];
  return silent.test(name) ? '' : HOLE;
}

/** Replaces templates, innermost first, and removes tables, in one pass. */
export function withoutTemplates(wikitext: string): string {
  const open: { closer: string; before: string }[] = [];
  let [text, from] = ['', 0];
  for (const { 0: found, index } of wikitext.matchAll(/\{\{|\}\}|^[: ]{0,4}\{\||^ {0,4}\|\}(?!\})/gm)) {
    const mark = found.slice(-2);
    text += wikitext.slice(from, index);
    from = index + found.length;
    if (mark[0] === '{' && open.length < MAX_DEPTH) {
      open.push({ closer: mark === '{{' ? '}}' : '|}', before: text });
      text = '';
    } else if (mark === open.at(-1)?.closer) text = open.pop()!.before + (mark === '}}' ? render(text) : '\n');
  }
  // What was never closed is ordinary text, as MediaWiki shows it.
  return [...open.map(({ before }) => before), text + wikitext.slice(from)].join(HOLE);
}
