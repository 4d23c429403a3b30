import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import type { Problem } from '../../src/records/errors.js';
import type { TextPair } from '../../src/records/pairs.js';
import { readCorpus, readDictionary } from '../../src/sources/corpus.js';
import { english, type Files, save, spanish } from './helpers.js';

async function readWith(reader: typeof readCorpus, files: Files, given = Infinity) {
  const [pairs, problems]: [TextPair[], Problem[]] = [[], []];
  for await (const batch of reader(save(files).paths.slice(0, given), { source: 'es', target: 'en' }, (problem) =>
    problems.push(problem),
  )) {
    pairs.push(...batch);
  }
  return { pairs, problems: problems.map(({ origin, reason }) => `${origin.split('/').at(-1)}: ${reason}`) };
}

const [es, en] = [
  [...spanish, '"Sí", dijo él.'],
  [...english, '"Yes", he said.'],
];
const pairs = es.map((sentence, i) => [sentence, en[i]]);
const lines = (write: (source: string, target: string, i: number) => string): string =>
  pairs.map(([a, b], i) => write(a, b, i)).join('\n');
const quoted = (cell: string): string => `"${cell.replaceAll('"', '""')}"`;
const tmx = `<tmx version="1.4"><body>${lines(
  (a, b) =>
    `<tu><tuv xml:lang="EN-US"><seg><bpt i="1">&lt;b></bpt>${b}<ept i="1">&lt;/b></ept></seg></tuv><tuv lang="es_MX"><seg><hi>${a}</hi></seg></tuv></tu>`,
)}</body></tmx>`;

describe('readCorpus', () => {
  it.each<[string, Files]>([
    ['gzipped TSV', { 'seed.gz': gzipSync(lines((a, b) => `${a}\t${b}`)) }],
    ['|||', { seed: lines((a, b) => `${a} ||| ${b}\r`) }],
    ['a header that turns the columns', { 'seed.tsv': `English\tSpanish\n\n${lines((a, b) => `${b}\t${a}`)}` }],
    ['a name that turns the columns', { 'seed.en-es.tsv': lines((a, b) => `${b}\t${a}`) }],
    ["Tatoeba's ids", { 'seed.tsv': lines((a, b, i) => `${i}\t${a}\t${i + 9}\t${b}`) }],
    [
      "a spreadsheet's CSV",
      { 'seed.csv': iconv.encode(`es;en\r\n${lines((a, b) => `${quoted(a)};${quoted(b)}`)}`, 'windows-1252') },
    ],
    ['Moses files, target first', { 'c.es-en.en': `${en.join('\n')}\n\n`, 'c.es-en.es.gz': gzipSync(es.join('\r\n')) }],
    ['Moses files with no language in their names', { 'left.txt': es.join('\n'), 'right.txt': en.join('\n') }],
    ['TMX in UTF-16', { memory: iconv.encode(tmx, 'utf-16le', { addBOM: true }) }],
  ])('%s', async (_, files) => {
    expect(await readWith(readCorpus, files)).toEqual({ pairs, problems: [] });
  });

  it('finds the other Moses file beside the one given', async () => {
    expect((await readWith(readCorpus, { 'c.es': es.join('\n'), 'c.en': en.join('\n') }, 1)).pairs).toEqual(pairs);
  });

  it('reports bad lines and reads the rest', async () => {
    expect(
      await readWith(readCorpus, { 's.tsv': `uno\tone\nsolo\n\tempty\ndos\ty\ttwo\n${lines((a, b) => `${a}\t${b}`)}` }),
    ).toEqual({
      pairs: [['uno', 'one'], ...pairs],
      problems: [
        expect.stringMatching(/^s.tsv:2: .*tab, but found 1/),
        's.tsv:3: one side is empty',
        expect.stringMatching(/^s.tsv:4: .*found 3/),
      ],
    });
  });

  it('stops at Moses files of unequal length, or at one alone', async () => {
    await expect(readWith(readCorpus, { 'c.es': es.join('\n'), 'c.en': english.join('\n') })).rejects.toThrow(
      /c\.en ends at line 3 but .*c\.es goes on/,
    );
    await expect(readWith(readCorpus, { 'c.es': es.join('\n') })).rejects.toThrow(/give both/);
  });

  it('names the languages of a TMX that lacks the pair', async () => {
    expect((await readWith(readCorpus, { 'm.tmx': tmx.replaceAll('es_MX', 'fr') })).problems[0]).toMatch(
      /its languages: en, fr/,
    );
  });
});

describe('readDictionary', () => {
  const words = [
    ['niño', 'boy'],
    ['niño', 'child'],
    ['año', 'year'],
  ];
  const entries = [
    '\n00-database-dictfmt\n',
    'niño /nˈiɲo/ <n>\n1. boy <n>\n2. [fam.] child\n   Synonym: {chico}\n',
    'año /ˈaɲo/\nyear\n',
  ];
  const [a, b, c] = entries.map((entry) => Buffer.byteLength(entry));
  const digit = (n: number): string => 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'[n];
  const base64 = (n: number): string => digit(n >> 6) + digit(n & 63);
  const index = `00databasedictfmt\tA\t${base64(a)}\nniño\t${base64(a)}\t${base64(b)}\naño\t${base64(a + b)}\t${base64(c)}\n`;

  it.each<[string, Files]>([
    ['TSV', { 'words.tsv': words.map((pair) => pair.join('\t')).join('\n') }],
    ['MUSE, the other way round', { 'en-es.txt': words.map(([a, b]) => `${b} ${a}`).join('\n') }],
    ['semicolons', { 'words.csv': words.map((pair) => pair.join(';')).join('\r\n') }],
    ['FreeDict', { 'freedict-spa-eng.index': index, 'freedict-spa-eng.dict.dz': gzipSync(entries.join('')) }],
    ['FreeDict with no index', { 'freedict-spa-eng.dict.dz': gzipSync(entries.join('')) }],
  ])('%s', async (_, files) => {
    expect(await readWith(readDictionary, files)).toEqual({ pairs: words, problems: [] });
  });
});
