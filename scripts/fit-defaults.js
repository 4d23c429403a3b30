// Fits the default feature weights, which serve models with little or no seed, and writes them into the source.
// Usage: npm run fit-defaults -- DATA_FOLDER [SET]..., where DATA_FOLDER holds seed/xx-yy.tsv.gz and
// dictionary/xx-yy.tsv.gz. With sets named, such as `ranker`, the others stay as they are.
import { defaultWeights } from '../dist/extract/sentences/default-weights.js';
import { fitSentenceMethods } from '../dist/learn/fit-sentences.js';
import { courseOf } from '../dist/learn/train.js';
import { Random } from '../dist/model/arrays/random.js';
import { weakenedSeed, writeWeights } from './fitting.js';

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
const HELD_OUT = 1200;
const TARGET = new URL('../src/extract/sentences/default-weights.ts', import.meta.url);

const random = new Random(1);
const courses = [];
for (const condition of CONDITIONS) courses.push(courseOf(await weakenedSeed(condition, HELD_OUT, random), random));
const comment = 'Written by scripts/fit-defaults.js, which fits them on seeds of nine language pairs.';
const fitted = fitSentenceMethods(courses, { penalty: 1, rounds: 80, filterRecall: 0.97 });
const wanted = process.argv.slice(3);
for (const [name, weights] of Object.entries(defaultWeights))
  if (wanted.length > 0 && !wanted.includes(name) && `weights.${name}` in fitted) fitted[`weights.${name}`] = weights;
await writeWeights(TARGET, 'defaultWeights', comment, fitted);
