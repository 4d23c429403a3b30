// What each cleaning rule drops: true translations from the seeds, and web pairs that people judged.
// usage: node bench/cleaning.js DATA_FOLDER [RULE]     With a rule's name, also prints true pairs that it dropped.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { createCleaner } from '../dist/clean/cleaner.js';
import { defaultCleanSettings, ruleNames } from '../dist/clean/settings.js';

const MAX_PAIRS_A_SEED = 20_000;
const EXAMPLES_A_SEED = 5;
const [data, shownRules = ''] = process.argv.slice(2);
if (!data) {
  console.error('usage: node bench/cleaning.js DATA_FOLDER [RULE]');
  process.exit(2);
}

const read = (path) => String(path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path));
const readPairs = (path) =>
  read(path)
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => line.split('\t'));
const cleaner = await createCleaner(defaultCleanSettings);

function printRow(name, pairs, [source, target]) {
  const startedMs = performance.now();
  const verdicts = pairs.map((pair) => cleaner.verdict(pair[0], pair[1], { source, target }));
  const pairsASecond = Math.round((1000 * pairs.length) / (performance.now() - startedMs));
  const percent = (test) => ((100 * verdicts.filter(test).length) / pairs.length).toFixed(2);
  const shares = ruleNames.map((rule) => percent((verdict) => verdict === rule));
  console.log(`| ${[name, pairs.length, ...shares, percent(Boolean), pairsASecond].join(' | ')} |`);
  for (const rule of shownRules.split(',')) {
    const dropped = pairs.filter((_, index) => verdicts[index] === rule);
    for (const pair of evenly(dropped, EXAMPLES_A_SEED)) console.error(`    ${rule}: ${pair.join(' ||| ')}`);
  }
}

function evenly(list, most) {
  return list.filter((_, index) => index % Math.ceil(list.length / most) === 0);
}

console.log(`| ${['set', 'pairs', ...ruleNames, 'all', 'pairs/s'].join(' | ')} |`);
for (const file of readdirSync(join(data, 'seed')).sort()) {
  const pairs = evenly(readPairs(join(data, 'seed', file)), MAX_PAIRS_A_SEED);
  printRow(file.replace('.tsv.gz', ''), pairs, file.split('.')[0].split('-'));
}
const judged = readPairs(join(data, 'sets/judged-es/input.tsv'));
const { labels } = JSON.parse(read(join(data, 'sets/judged-es/gold.json.gz')));
for (const valid of [true, false]) {
  const pairs = judged.filter((_, index) => Boolean(labels[index]) === valid);
  printRow(`judged-es, ${valid ? 'valid' : 'bad'}`, pairs, ['es', 'en']);
}
