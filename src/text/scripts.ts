/** ISO 15924 codes. Han stands for Japanese kana too, since Japanese mixes them. */
const SCRIPTS =
  'Latn Cyrl Arab Hani Deva Grek Hebr Hang Thai Beng Taml Sinh Telu Knda Mlym Gujr Guru Orya Armn Geor Ethi Khmr Laoo Mymr Tibt Thaa';
const PATTERNS = SCRIPTS.split(' ').map((script) => {
  const also = script === 'Hani' ? '\\p{sc=Hira}\\p{sc=Kana}' : '';
  return [script, new RegExp(`[\\p{sc=${script}}${also}]`, 'u')] as const;
});
const COMPOSITE: Record<string, string> = { Hans: 'Hani', Hant: 'Hani', Jpan: 'Hani', Kore: 'Hang' };
/** Languages in daily use in a second script. */
const SECOND: Record<string, string> = {
  sr: 'Latn',
  bs: 'Cyrl',
  uz: 'Cyrl',
  kk: 'Latn',
  az: 'Cyrl',
  ku: 'Arab',
  pa: 'Arab',
};

const byCharacter: (string | undefined)[] = new Array<string | undefined>(0x10000);
const byLanguage = new Map<string, string[]>();

/** The script of a UTF-16 code unit, or '' for digits, punctuation and rare scripts. */
export function scriptOf(code: number): string {
  return (byCharacter[code] ??= PATTERNS.find(([, pattern]) => pattern.test(String.fromCharCode(code)))?.[0] ?? '');
}

/** How much of the text is in each script. A Han character counts for three letters, as it says about that much. */
export function scriptShares(text: string): Map<string, number> {
  const shares = new Map<string, number>();
  let total = 0;
  for (let i = 0; i < text.length; i++) {
    const script = scriptOf(text.charCodeAt(i));
    if (script === '') continue;
    const weight = script === 'Hani' ? 3 : 1;
    shares.set(script, (shares.get(script) ?? 0) + weight);
    total += weight;
  }
  for (const [script, weight] of shares) shares.set(script, weight / total);
  return shares;
}

/** The scripts that a language is written in; none where that is not known. */
export function scriptsOfLanguage(lang: string): string[] {
  let scripts = byLanguage.get(lang);
  if (scripts) return scripts;
  if (!/^[a-z]{2,3}$/.test(lang)) return [];
  const usual = new Intl.Locale(lang).maximize().script ?? '';
  scripts = [COMPOSITE[usual] ?? usual, SECOND[lang]].filter((script) => PATTERNS.some(([name]) => name === script));
  byLanguage.set(lang, scripts);
  return scripts;
}
