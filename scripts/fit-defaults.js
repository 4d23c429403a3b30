// Fits the default feature weights, which serve models with little or no seed, and writes them into the source.
// Usage: npm run fit-defaults -- DATA_FOLDER, where DATA_FOLDER holds seed/xx-yy.tsv.gz and dictionary/xx-yy.tsv.gz.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { fitSentenceMethods } from '../dist/learn/fit-sentences.js';
import { courseOf, holdOut, lexicalModel } from '../dist/learn/train.js';
import { Random } from '../dist/model/random.js';
import { alignCorpus } from '../dist/model/train/align-corpus.js';
import { CorpusBuilder } from '../dist/model/train/corpus.js';
import { readCorpus, readDictionary } from '../dist/sources/corpus.js';
import { parseLanguagePair } from '../dist/text/language-tag.js';

/** Weights must carry over, so they are fitted on many scripts and on lexicons from fair to nearly empty. */
const CONDITIONS = [
  { pair: 'es-en', known: 150 },
  { pair: 'de-en', known: 1500 },
  { pair: 'ro-en', known: 500 },
  { pair: 'de-fr', known: 4000 },
  { pair: 'fr-en', known: 0, dictionary: true },
  { pair: 'ru-en', known: 2000 },
  { pair: 'ar-en', known: 4000, dictionary: true },
  { pair: 'zh-en', known: 4000 },
  { pair: 'ta-en', known: 1000, dictionary: true },
];
const POOL = 6000;
const HELD_OUT = 1200;
const TARGET = new URL('../src/extract/sentences/default-weights.ts', import.meta.url);

async function courseFor(folder, { pair, known, dictionary }, random) {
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
  return courseOf({ ...heldOut, model: lexicalModel(languages, corpus, isKnown) }, random);
}

const folder = process.argv[2];
if (!folder || !existsSync(join(folder, 'seed'))) throw new Error('Give the folder that holds seed/ and dictionary/.');
const random = new Random(1);
const courses = [];
for (const condition of CONDITIONS) courses.push(await courseFor(folder, condition, random));
const fitted = Object.entries(fitSentenceMethods(courses, { penalty: 1, rounds: 80, filterRecall: 0.97 })).filter(
  ([name]) => name.startsWith('weights.'),
);
const weights = Object.fromEntries(fitted.map(([name, named]) => [name.slice('weights.'.length), named]));
const source = `import type { NamedWeights } from '../../model/weights.js';

/** Written by scripts/fit-defaults.js, which fits them on seeds of nine language pairs. */
export const defaultWeights: Record<string, NamedWeights> = ${JSON.stringify(weights)};
`;
writeFileSync(TARGET, await format(source, { ...(await resolveConfig(TARGET)), parser: 'typescript' }));
