// Fits the default weights for fragments, which serve models with little or no seed, and writes them into the source.
// Usage: npm run fit-fragment-defaults -- DATA_FOLDER, which holds seed/xx-yy.tsv.gz and dictionary/xx-yy.tsv.gz.
import { fitFragments, fragmentLessons } from '../dist/learn/fragments/fit-fragments.js';
import { fragmentTablesJob } from '../dist/learn/fragments/train-fragments.js';
import { Random } from '../dist/model/arrays/random.js';
import { fragmentTables } from '../dist/model/train/fragment-tables.js';
import { weakenedSeed, writeWeights } from './fitting.js';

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
const HELD_OUT = 1500;
const SPLICES = 700;
const TARGET = new URL('../src/extract/fragments/best/default-weights.ts', import.meta.url);

const random = new Random(1);
const lessons = [];
for (const condition of CONDITIONS) {
  const { corpus, isKnown, stories, model } = await weakenedSeed(condition, HELD_OUT, random);
  const { forFitting } = fragmentTables(fragmentTablesJob(corpus, (n) => !isKnown(n)));
  lessons.push(...fragmentLessons(model.with(forFitting), stories, SPLICES, 3, random));
}
const comment =
  'Written by scripts/fit-fragment-defaults.js, which fits them on splices of the seeds of seven language pairs.';
await writeWeights(TARGET, 'defaultFragmentWeights', comment, fitFragments(lessons, { penalty: 1, rounds: 80 }));
