// Writes src/extract/agreement/number-words.ts. Intl cannot spell numbers out, so the words come from n2words.
import { readdirSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';

const OUT = new URL('../src/extract/agreement/number-words.ts', import.meta.url).pathname;
/** One is left out: most languages use it as an article. */
const VALUES = [...Array.from({ length: 19 }, (_, at) => at + 2), 30, 40, 50, 60, 70, 80, 90];

const words = {};
for (const file of readdirSync(new URL('.', import.meta.resolve('n2words/en-US'))).filter((f) => /-.*\.js$/.test(f))) {
  const [lang] = file.split('-');
  // For Chinese the library's default is the numerals of cheques.
  const { toCardinal } = await import(`n2words/${file.slice(0, -3)}`);
  const spelt = VALUES.map((value) =>
    toCardinal(value, ...(lang === 'zh' ? [{ formal: false }] : []))
      .toLowerCase()
      .replace(/^一十/, '十'),
  );
  words[lang] = spelt.map((word, at) => [...new Set([...(words[lang]?.[at] ?? []), word])]);
}
const table = Object.entries(words).map(([lang, lists]) => [lang, lists.map((list) => list.join('/')).join('|')]);
const source = `// Written by scripts/number-words.js. Do not edit.

export const SPELT_VALUES: number[] = ${JSON.stringify(VALUES)};

/** By language, the words for each of those values, parted by "|"; two words for one value are parted by "/". */
export const NUMBER_WORDS: Record<string, string> = ${JSON.stringify(Object.fromEntries(table), null, 1)};
`;
writeFileSync(OUT, await format(source, { ...(await resolveConfig(OUT)), filepath: OUT }));
