// Fits the default weights for fragments, which serve models with little or no seed, and writes them into the source.
// Usage: npm run fit-fragment-defaults -- DATA_FOLDER, which holds seed/xx-yy.tsv.gz and dictionary/xx-yy.tsv.gz.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { fitFragments, fragmentLessons } from '../dist/learn/fragments/fit-fragments.js';
import { fragmentTablesJob } from '../dist/learn/fragments/train-fragments.js';
import { holdOut, lexicalModel } from '../dist/learn/train.js';
import { Random } from '../dist/model/random.js';
import { alignCorpus } from '../dist/model/train/align-corpus.js';
import { CorpusBuilder } from '../dist/model/train/corpus.js';
import { fragmentTables } from '../dist/model/train/fragment-tables.js';
import { readCorpus, readDictionary } from '../dist/sources/corpus.js';
import { parseLanguagePair } from '../dist/text/language-tag.js';

/** Several scripts and word orders, with lexicons and language models from fair to none. */
const CONDITIONS = [
  { pair: 'es-en', known: 150 },
  { pair: 'de-en', known: 4000 },
  { pair: 'ro-en', known: 4000, dictionary: true },
  { pair: 'fr-en', known: 0, dictionary: true },
  { pair: 'ru-en', known: 4000, dictionary: true },
  { pair: 'ar-en', known: 4000, dictionary: true },
  { pair: 'zh-en', known: 4000, dictionary: true },
];
const POOL = 6000;
const HELD_OUT = 1500;
const SPLICES = 700;
const TARGET = new URL('../src/extract/fragments/default-weights.ts', import.meta.url);

async function lessonsFor(folder, { pair, known, dictionary }, random) {
  const languages = parseLanguagePair(pair);
  const builder = new CorpusBuilder();
  const seed = [];
  for await (const pairs of readCorpus([join(folder, 'seed', `${pair}.tsv.gz`)], languages, () => {}))
    seed.push(...pairs);
  for (const texts of seed.slice(0, POOL)) builder.add(texts);
  if (dictionary) {
    const entries = readDictionary([join(folder, 'dictionary', `${pair}.tsv.gz`)], languages, () => {});
    for await (const pairs of entries) for (const texts of pairs) builder.add(texts, true);
  }
  const corpus = await alignCorpus(builder.finish());
  const heldOut = holdOut(languages, corpus, random, HELD_OUT);
  const isKnown = (n) => !heldOut.includes(n) && (n < known || corpus.isEntry[n]);
  const { forFitting } = fragmentTables(fragmentTablesJob(corpus, (n) => !isKnown(n)));
  return fragmentLessons(
    lexicalModel(languages, corpus, isKnown).with(forFitting),
    heldOut.stories,
    SPLICES,
    3,
    random,
  );
}

const folder = process.argv[2];
if (!folder || !existsSync(join(folder, 'seed'))) throw new Error('Give the folder that holds seed/ and dictionary/.');
const random = new Random(1);
const lessons = [];
for (const condition of CONDITIONS) lessons.push(...(await lessonsFor(folder, condition, random)));
const fitted = Object.entries(fitFragments(lessons, { penalty: 1, rounds: 80 }));
const weights = Object.fromEntries(fitted.map(([name, named]) => [name.slice('weights.'.length), named]));
const source = `import type { NamedWeights } from '../../model/weights.js';

/** Written by scripts/fit-fragment-defaults.js, which fits them on splices of the seeds of seven language pairs. */
export const defaultFragmentWeights: Record<string, NamedWeights> = ${JSON.stringify(weights)};
`;
writeFileSync(TARGET, await format(source, { ...(await resolveConfig(TARGET)), parser: 'typescript' }));
