// The labelled sets as the classifier meets them: paired by the real pairing, and read with lexicons good and poor.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { measure } from '../../bench/measure.js';
import { extractCandidates } from '../../dist/extract/extract.js';
import { Model } from '../../dist/model/model.js';
import { Pairer } from '../../dist/pair/pairer.js';
import { Screen } from '../../dist/pair/screen.js';
import { defaultPairSettings } from '../../dist/pair/settings.js';
import { loadModel } from '../../dist/pipeline/model-file.js';
import { parseDocument, prepareDocument } from '../../dist/sources/prepare.js';
import { parseLanguagePair } from '../../dist/text/language-tag.js';
import { Verdicts } from './verdicts.js';

/** A set, its languages that are mined against English, and the lexicons that they are mined with. */
const CONDITIONS = [
  ['wire-lk', 'si ta', 'standard small self-taught'],
  ['wire-lk', 'si', 'one-pass none'],
  ['newsroom-in', 'hi ta ur bn gu or', 'self-taught'],
  ['newsroom-in', 'ta', 'standard'],
  ['newsroom-in', 'bn ur', 'one-pass none'],
  ['world', 'es fr pt it ca', 'self-taught'],
  ['world', 'fr', 'standard'],
  ['world', 'pt', 'none'],
  ['wire-es', 'es', 'standard small self-taught none'],
  ['wiki-es', 'es', 'standard self-taught'],
  ['outlet-fr', 'fr', 'standard small self-taught'],
  ['timelines-fr', 'fr', 'standard small none'],
];
const SMALL_SEED = 1000;
/** However many lexicons read a language of a set, its labels count no more than this many times. */
const MOST_READINGS = 1.5;

function smallModel(data, pair) {
  const path = join(data.models, `${pair}.small.model`);
  if (!existsSync(path)) {
    const seed = data.lines(join(data.folder, 'seed', `${pair}.tsv.gz`)).slice(0, SMALL_SEED);
    measure(['train', '--langs', pair, '--corpus', data.write('small.tsv', seed), '--out', path]);
  }
  return path;
}

/** What `mine` teaches itself from the set, with no seed. */
function selfTaughtModel(data, set, pair, name, ...flags) {
  const path = join(data.models, `${set}.${pair}.${name}.model`);
  if (!existsSync(path)) data.mine(set, '--langs', pair, '--extract', 'sentences', '--save-model', path, ...flags);
  return path;
}

const LEXICONS = {
  standard: (data, set, pair) => loadModel(data.model(set, pair)),
  small: (data, _, pair) => loadModel(smallModel(data, pair)),
  'self-taught': (data, set, pair) => loadModel(selfTaughtModel(data, set, pair, 'self-taught')),
  'one-pass': (data, set, pair) => loadModel(selfTaughtModel(data, set, pair, 'one-pass', '--passes', '1')),
  none: (_, __, pair) => Model.empty(parseLanguagePair(pair)),
};

/** Those that have candidates. Pairing takes minutes, so its result is kept beside the models. */
async function documentPairsOf(data, set, model) {
  const path = join(data.models, `${set}.${model.id}.document-pairs.jsonl`);
  if (!existsSync(path)) {
    const [screen, pairer] = [new Screen(defaultPairSettings), new Pairer(model)];
    const languages = [model.languages.source, model.languages.target];
    const pairs = [];
    for (const input of data.documents(set))
      for (const document of await prepareDocument(parseDocument(input, {}), { languages }))
        pairs.push(...screen.pass(document).flatMap((screened) => pairer.add(screened)));
    const fruitful = [...pairs, ...pairer.flush()].filter((pair) => extractCandidates(model, pair).length > 0);
    writeFileSync(path, fruitful.map((pair) => `${JSON.stringify(pair)}\n`).join(''));
  }
  return jsonLines(path);
}

const jsonLines = (path) =>
  readFileSync(path, 'utf8')
    .split('\n')
    .flatMap((line) => (line ? [JSON.parse(line)] : []));

function verdictsOf(data, set) {
  const further = data.labelsOf(set) ? jsonLines(data.labelsOf(set)) : [];
  return new Verdicts([
    ...further.map((pair) => ({ ...pair, isFurther: true })),
    ...JSON.parse(data.lines(join(data.folder, 'sets', set, 'gold.json.gz')).join('')).pairs,
  ]);
}

export async function streamsOf(data) {
  const conditions = CONDITIONS.flatMap(([set, languages, lexicons]) =>
    languages.split(' ').flatMap((language) => lexicons.split(' ').map((lexicon) => ({ set, language, lexicon }))),
  );
  const verdicts = new Map([...new Set(conditions.map(({ set }) => set))].map((set) => [set, verdictsOf(data, set)]));
  const streams = [];
  for (const { set, language, lexicon } of conditions) {
    const model = await LEXICONS[lexicon](data, set, `${language}-en`);
    const readings = conditions.filter((other) => other.set === set && other.language === language).length;
    streams.push({
      ...{ set, language, lexicon, model, verdicts: verdicts.get(set) },
      weight: Math.min(1, MOST_READINGS / readings),
      documentPairs: await documentPairsOf(data, set, model),
    });
  }
  return streams;
}
