import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DocumentStore } from '../../src/pipeline/document-store.js';
import { type Census, countIn, pairsFound } from '../../src/pipeline/language-pairs.js';
import type { Document } from '../../src/records/document.js';
import type { MinedPair } from '../../src/records/pairs.js';
import { keptTokensOf, tokensOf } from '../../src/text/document-tokens.js';
import { languagePairName, parseLanguagePair } from '../../src/text/language-tag.js';
import { languageDetector } from '../../src/text/language.js';
import { languagesInUrl } from '../../src/text/url-language.js';
import { asLines, jsonLines, paramine } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';
import { article } from '../support/toy-language.js';
import { inItalian, languagesOfPair, toyNews } from './teaching-contract.js';

const pairsOf = (written: string[]) => written.map((pair) => parseLanguagePair(pair, true));
const census = { ja: 5, en: 9, hi: 7, tl: 4 };

test.each([
  [['*-en'], [], [], ['hi-en', 'ja-en']],
  [['en-*'], [], [], ['en-hi', 'en-ja']],
  [['*-*'], [], [], ['hi-ja', 'hi-en', 'ja-en']],
  [['*-*', '*-en'], ['en-hi'], ['ja-hi'], ['ja-hi', 'ja-en']],
  [['*-tl'], [], [], ['hi-tl', 'ja-tl', 'en-tl']],
  [['*-fr'], [], [], []],
])('%j, beside the named %j and the earlier %j, finds %j', (patterns, named, known, found) => {
  expect(pairsFound(pairsOf(patterns), census, pairsOf(named), pairsOf(known)).map(languagePairName)).toEqual(found);
});

const GERMAN =
  'Der Stadtrat hat am Montag beschlossen, die alte Brücke über den Fluss zu sanieren. Die Arbeiten sollen im nächsten Frühjahr beginnen und zwei Jahre dauern.';
const ENGLISH =
  'The city council decided on Monday to repair the old bridge across the river. The work is to begin next spring and will take about two years to finish.';
const SWAHILI =
  'Baraza la jiji liliamua siku ya Jumatatu kukarabati daraja la zamani linalovuka mto. Kazi hiyo itaanza mwaka ujao na itachukua miaka miwili kukamilika. Meya alisema kwamba wakazi wengi wamekuwa wakilalamika kuhusu hali ya barabara katika eneo hilo, na kwamba serikali imetenga fedha kwa ajili ya mradi huo.';

test('only a labelled or plain document counts for its language', () => {
  const counts: Census = {};
  countIn(counts, article('plain', 'de', [GERMAN]) as Document);
  countIn(counts, article('short', 'de', ['Danke schön.']) as Document);
  countIn(counts, article('mixed', 'de', [GERMAN, ENGLISH]) as Document);
  countIn(counts, article('misdetected', 'tl', [ENGLISH]) as Document);
  countIn(counts, article('labelled', 'oc', ['Bonjorn.']) as Document, 'oc');
  countIn(counts, article('book', 'sw', Array(70).fill(SWAHILI)) as Document);
  expect(counts).toEqual({ de: 1, tl: 0, oc: 1, sw: 5 });
});

test('with a pattern, a language need not be named to be told', () => {
  expect([GERMAN, ENGLISH, SWAHILI].map((text) => languageDetector.detect(text, ['*', 'en']))).toEqual([
    'de',
    'en',
    'sw',
  ]);
  const urls = ['https://example.org/fi/report.pdf', 'https://de.example.org/a', 'https://example.de/how-to-do-it'];
  expect(urls.map((url) => languagesInUrl(url, ['*', 'en']))).toEqual([['fi'], ['de'], []]);
});

test('the store keeps order and tokens, and samples the days that two languages share', () => {
  const store = new DocumentStore();
  const dated = (lang: string, day: number) =>
    article(`${lang}${day}`, lang, ['Some words.'], { publishedAt: `2026-03-${day}T00:00:00Z` }) as Document;
  const documents = [
    ...[10, 11, 20, 21, 22].map((day) => dated('en', day)),
    dated('de', 20),
    dated('es', 21),
    dated('es', 20),
  ];
  for (const document of documents) store.add((tokensOf(document), document));
  const read = [...store.read(['es', 'en'])];
  expect(read).toEqual(documents.filter(({ lang }) => lang !== 'de'));
  expect(keptTokensOf(read[0])).toEqual(tokensOf(documents[0]));
  expect(store.sample(['es', 'en'], 0, 400).map(({ id }) => id)).toEqual(['en20', 'es20', 'en21', 'es21']);
});

const mine = (documents: unknown[], ...flags: string[]) =>
  paramine(['mine', '-', '--workers', '1', ...flags], { input: asLines(documents) });

test('mine finds every language pair, keeps their models, and mines with those', async () => {
  const { documents } = toyNews(60);
  const input = [...documents, ...inItalian(documents), article('stray', 'de', [GERMAN], { lang: undefined })];
  const folder = join(temporaryFolder(), 'models');
  const { stdout, stderr } = await mine(input, '--langs', '*-*', '--save-model', folder);
  const pairs: MinedPair[] = jsonLines(stdout);
  for (const lane of ['es-it', 'es-en', 'it-en']) {
    const { length } = pairs.filter((pair) => languagesOfPair(pair) === lane);
    expect(length).toBeGreaterThan(200);
    expect(stderr).toMatch(new RegExp(`^${lane} +60 \\+ 60 +\\d+ +${length} +self-taught`, 'm'));
  }
  expect(stderr).toMatch(/181 +documents/);
  expect(stderr).toMatch(/Passed over.*1 in German/);
  expect(readdirSync(folder)).toEqual(['es-en.model', 'es-it.model', 'it-en.model']);

  const again = await mine(input, '--langs', '*-en', '--model', folder);
  const modelsOf = (all: MinedPair[]) => [...new Set(all.map(({ model }) => model))];
  expect(modelsOf(jsonLines(again.stdout))).toEqual(modelsOf(pairs).filter((id) => id.includes('-en-')));
});

test('mine says so if a pattern finds nothing, and refuses what is no language or no folder', async () => {
  const out = join(temporaryFolder(), 'pairs.jsonl');
  const input = [article('a', 'en', [ENGLISH])];
  expect((await mine(input, '--langs', '*-en', '--out', out)).stderr).toContain('No two languages of the input fit');
  expect(readFileSync(out, 'utf8')).toBe('');
  await expect(mine(input, '--langs', 'all-en')).rejects.toThrow(/not a language code.*'\*-en'/);
  await expect(mine(input, '--langs', '*-en', '--save-model', `${out}.model`)).rejects.toThrow(/names a folder/);
});
