import { pattern } from './pattern.js';

/** ISO 15924 codes. Han stands for Japanese kana too, since Japanese mixes them. */
const SCRIPTS =
  'Latn Cyrl Arab Hani Deva Grek Hebr Hang Thai Beng Taml Sinh Telu Knda Mlym Gujr Guru Orya Armn Geor Ethi Khmr Laoo Mymr Tibt Thaa ' +
  'Tfng Nkoo Olck Mtei Cans Cher Syrc Mong Vaii Yiii';
const PATTERNS = SCRIPTS.split(' ').map((script) => {
  const also = script === 'Hani' ? '\\p{sc=Hira}\\p{sc=Kana}' : '';
  return [script, pattern`[\p{sc=${script}}${also}]`] as const;
});
const COMPOSITE: Record<string, string> = { Hans: 'Hani', Hant: 'Hani', Jpan: 'Hani', Kore: 'Hang' };
/** The languages that CLDR lists with more than one script in modern use, under each script. */
const ALSO_WRITTEN_IN: Record<string, string> = {
  Latn: 'sr kk ky tg ug cr iu kaa kok hif rif shi tzm vai man',
  Cyrl: 'az bs uz ku tk ug kaa tly',
  Arab: 'az ha kk ku ky ms pa tg tk uz shi tly',
  Deva: 'ks sd hif gon',
  Tfng: 'rif shi tzm kab',
  Nkoo: 'bm man',
  Mong: 'mn',
  Mtei: 'mni',
  Hani: 'zh yue',
};
const otherScripts = (lang: string): string[] =>
  Object.keys(ALSO_WRITTEN_IN).filter((script) => ALSO_WRITTEN_IN[script].split(' ').includes(lang));

export const hasSeveralScripts = (lang: string): boolean => otherScripts(lang).length > 0;

/** The script that CLDR expects of a tag: `Hant` for `zh_TW`, `Cyrl` for `sr`. */
export function usualScript(tag: string): string | undefined {
  return new Intl.Locale(tag.replaceAll('_', '-')).maximize().script;
}

const byCharacter: (string | undefined)[] = new Array<string | undefined>(0x10000);
const byLanguage = new Map<string, string[]>();

/** The script of a UTF-16 code unit, or '' for digits, punctuation and rare scripts. */
export function scriptOf(code: number): string {
  return (byCharacter[code] ??= PATTERNS.find(([, members]) => members.test(String.fromCharCode(code)))?.[0] ?? '');
}

/** How much of the text is in each script. A Han character counts for three letters, as it says about that much. */
export function scriptShares(text: string): Map<string, number> {
  const shares = new Map<string, number>();
  let total = 0;
  for (let i = 0; i < text.length;) {
    const script = scriptOf(text.charCodeAt(i++));
    if (script === '') continue;
    let run = 1;
    for (let next; i < text.length && ((next = scriptOf(text.charCodeAt(i))) === script || next === ''); i++)
      if (next !== '') run++;
    const weight = script === 'Hani' ? 3 * run : run;
    shares.set(script, (shares.get(script) ?? 0) + weight);
    total += weight;
  }
  for (const [script, weight] of shares) shares.set(script, weight / total);
  return shares;
}

/** The scripts that a language is written in, the usual one first; none where that is not known. */
export function scriptsOfLanguage(lang: string): string[] {
  let scripts = byLanguage.get(lang);
  if (scripts) return scripts;
  if (!/^[a-z]{2,3}(_[A-Z][a-z]{3})?(_[A-Z]{2}|_\d{3})?$/.test(lang)) return [];
  const [base, subtag = ''] = lang.split('_');
  const usual = usualScript(lang) ?? '';
  const all = new Set([COMPOSITE[usual] ?? usual, ...(subtag.length === 4 ? [] : otherScripts(base))]);
  scripts = [...all].filter((script) => PATTERNS.some(([name]) => name === script));
  byLanguage.set(lang, scripts);
  return scripts;
}

/** Whether two languages are usually written in one script. */
export const shareScript = (a: string, b: string): boolean => scriptsOfLanguage(a)[0] === scriptsOfLanguage(b)[0];
