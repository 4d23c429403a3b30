// What mined pairs do for a phrase-based translation system (Thot), in BLEU and chrF on held-out news.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { modelFolderOf } from '../dist/encoder/files/model-folder.js';
import { splitSentences } from '../dist/text/sentences.js';
import { execute, measure } from './measure.js';
import { Data } from './mining/data.js';
import { LABSE } from './mining/peers.js';
import { Cache, digestOfBuild } from './translation/cache.js';

const USAGE =
  'Usage: node bench/translation.js DATA_FOLDER --work FOLDER [--langs es-en|hi-en] [--release MAIN.js] [--one-in N] [--threshold P]... [--only SYSTEM]...';
const TASKS = {
  'es-en': { minedSets: ['wiki-es-large', 'wire-es'], testSet: 'news-es', isSeeded: true },
  'hi-en': { minedSets: ['newsroom-in'], testSet: 'first-day', isSeeded: false },
};
/** The peer's thresholds: every mutual best match, a usual one, and a strict one. */
const MARGINS = [1, 1.06, 1.2];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    work: { type: 'string' },
    langs: { type: 'string', default: 'es-en' },
    release: { type: 'string' },
    'one-in': { type: 'string', default: '10' },
    threshold: { type: 'string', multiple: true, default: [] },
    only: { type: 'string', multiple: true },
  },
});
const [[folder], { langs }] = [positionals, values];
if (
  !folder ||
  !existsSync(join(folder, 'sets')) ||
  !values.work ||
  !TASKS[langs] ||
  !/^[1-9]\d*$/.test(values['one-in'])
) {
  console.error(USAGE);
  process.exit(2);
}

const { minedSets, testSet, isSeeded } = TASKS[langs];
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const data = new Data({ folder, scratch: values.work });
const cache = new Cache(values.work);

function python(script, ...args) {
  const environment = process.env.PARAMINE_BENCH_VENV ?? join(values.work, 'venv');
  const program = join(environment, 'bin', 'python');
  if (!existsSync(program)) execute('python3', ['-m', 'venv', environment]);
  execute(program, ['-m', 'pip', 'install', '--quiet', '-r', join(dirname(here(script)), 'requirements.txt')]);
  return execute(program, ['-B', here(script), ...args]).stdout;
}

const oneLine = (text) => text.replace(/\s+/g, ' ').trim();
const letters = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** The professionally translated sentences of the test set, without its doubtful and its altered links. */
function testPairs() {
  const {
    texts,
    parts,
    links = parts[langs].links,
  } = JSON.parse(data.lines(join(folder, 'sets', testSet, 'gold.json.gz')).join(''));
  const textOf = ({ doc, spans }) => oneLine(spans.map(([start, end]) => texts[doc].slice(start, end)).join(' '));
  return links.filter((link) => !link.trap && !link.optional).map((link) => [textOf(link.source), textOf(link.target)]);
}

const test = testPairs();
const heldOut = new Set(test.flat().map(letters));
const isNotHeldOut = (pair) => !pair.some((text) => heldOut.has(letters(text)));
const writePairs = (name, pairs) =>
  cache.lines(
    name,
    pairs.map((pair) => pair.join('\t')),
  );
const writeSide = (name, pairs, side) =>
  cache.lines(
    name,
    pairs.map((pair) => pair[side]),
  );

/** Its English makes the language model of every system, in Hindi too. */
const wholeSeed = data
  .lines(join(folder, 'seed', 'es-en.tsv.gz'))
  .map((line) => line.split('\t'))
  .filter(isNotHeldOut);
const seed = isSeeded ? wholeSeed.filter((_, at) => at % Number(values['one-in']) === 0) : [];

const pairsIn = (path) => readFileSync(path, 'utf8').split('\n').filter(Boolean).map(JSON.parse);

/** What a build mines with a model that it trains on the baseline's seed and on nothing else, or with no model. */
function mine(program, ...flags) {
  const [build, corpus] = [digestOfBuild(program), writePairs('seed.tsv', seed)];
  const train = (out) => measure(['train', '--langs', langs, '--corpus', corpus, '--out', out], program);
  const start = isSeeded
    ? ['--model', cache.file(`${langs}.model`, [build, basename(corpus)], train)]
    : ['--langs', langs];
  return minedSets.flatMap((set) =>
    pairsIn(
      cache.file(`${set}.jsonl`, [build, basename(start[1]), readFileSync(data.input(set)), ...flags], (out) =>
        measure(['mine', data.input(set), ...start, '--workers', '1', '--out', out, ...flags], program),
      ),
    ),
  );
}

/** Margin mining with LaBSE. It gets each sentence once, since a copy would be its own nearest rival. */
async function marginMine(leastMargin) {
  const sentences = minedSets
    .flatMap((set) => data.documents(set))
    .filter(({ lang }) => langs.split('-').includes(lang))
    .flatMap(({ lang, title = '', text }) => {
      const whole = `${title}\n\n${text}`;
      return splitSentences(whole, lang).map(({ start, end }) => ({ lang, text: oneLine(whole.slice(start, end)) }));
    });
  const input = cache.lines('sentences.jsonl', [...new Set(sentences.map((sentence) => JSON.stringify(sentence)))]);
  const [script, labse] = ['peers/margin_mining.py', await modelFolderOf(LABSE)];
  const path = cache.file('margin.jsonl', [basename(input), readFileSync(here(script))], (out) =>
    python(script, input, out, values.work, labse, '1'),
  );
  return pairsIn(path).filter(({ score }) => score >= leastMargin);
}

function translate(pairs) {
  const script = 'translation/phrase_based.py';
  const inputs = [writePairs('train.tsv', pairs), writeSide('text.en', wholeSeed, 1), writeSide('test.txt', test, 0)];
  const causes = [here(script), ...inputs].map((path) => readFileSync(path));
  return cache.file('translations.en', causes, (out) => python(script, ...inputs, out));
}

const ours = here('../dist/cli/main.js');
const margins = MARGINS.map((least) => [`margin-${least}`, { mined: () => marginMine(least) }]);
const peers = margins.map(([name]) => name);
/** Each system's mined pairs, and the systems that it is compared with besides the seed. */
const systems = {
  ...(isSeeded ? { seed: { mined: () => [] } } : Object.fromEntries(margins)),
  ...(values.release && { release: { mined: () => mine(resolve(values.release)) } }),
  ...(isSeeded && { sentences: { mined: () => mine(ours).filter(({ kind }) => kind === 'sentence') } }),
  default: { mined: () => mine(ours), rivals: ['sentences', 'release', ...peers] },
  ...(!isSeeded && { encoder: { mined: () => mine(ours, '--encoder', LABSE), rivals: ['default', ...peers] } }),
};
for (const threshold of values.threshold)
  systems[`threshold-${threshold}`] = { mined: () => mine(ours, '--threshold', threshold), rivals: ['default'] };

const names = Object.keys(systems).filter((name) => name === 'seed' || (values.only?.includes(name) ?? true));
const unknown = values.only?.find((name) => !(name in systems));
if (unknown) {
  console.error(`There is no system ${unknown}. Choose from ${Object.keys(systems).join(', ')}.`);
  process.exit(2);
}

const translations = [];
for (const name of names) {
  const mined = (await systems[name].mined()).map(({ source, target }) => [oneLine(source.text), oneLine(target.text)]);
  const pairs = [...seed, ...mined.filter(isNotHeldOut)];
  const words = pairs.reduce((sum, [, target]) => sum + target.split(' ').length, 0);
  const leaks = seed.length + mined.length - pairs.length;
  console.log(`${name}: ${pairs.length} pairs, ${words} English words; ${leaks} left out as test sentences`);
  translations.push(translate(pairs));
}

const results = JSON.parse(python('translation/compare.py', writeSide('test.en', test, 1), ...translations));
const show = ([value, low, high]) => `${value.toFixed(2)} (${low.toFixed(2)} to ${high.toFixed(2)})`;
for (const [metric, { signature, scores, differences }] of Object.entries(results)) {
  console.log(`\n${metric} on ${test.length} sentences of ${testSet}, with 95% intervals; ${signature}`);
  for (const [at, name] of names.entries()) {
    const rivals = ['seed', ...(systems[name].rivals ?? [])].filter((rival) => rival !== name && names.includes(rival));
    const gains = rivals.map((rival) => `over ${rival} ${show(differences[at][names.indexOf(rival)])}`);
    console.log([`${name}: ${show(scores[at])}`, ...gains].join('; '));
  }
}
