// The labelled sets as the judgement meets them: paired by the real pairing, and read with lexicons good and poor.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { measure } from '../../bench/measure.js';
import { Pairer } from '../../dist/pair/pairer.js';
import { Screen } from '../../dist/pair/screen.js';
import { defaultPairSettings } from '../../dist/pair/settings.js';
import { loadModel } from '../../dist/pipeline/model-file.js';
import { parseDocument, prepareDocument } from '../../dist/sources/prepare.js';
import { Verdicts } from './verdicts.js';

export const SETS = ['wire-es', 'wiki-es', 'outlet-fr', 'timelines-fr'];
const SMALL_SEED = 1500;
const MOST_REPRINTS = 2;
const FURTHER_SHARE = 3;

/** Pairing takes minutes and does not depend on the judgement, so its result is kept beside the models. */
async function documentPairsOf(data, set, model, verdicts) {
  const path = join(data.models, `${set}.document-pairs.jsonl`);
  if (!existsSync(path)) {
    const [screen, pairer] = [new Screen(defaultPairSettings), new Pairer(model)];
    const languages = [model.languages.source, model.languages.target];
    const pairs = [];
    for (const input of data.documents(set))
      for (const document of await prepareDocument(parseDocument(input, {}), { languages }))
        pairs.push(...screen.pass(document).flatMap((screened) => pairer.add(screened)));
    const labelled = [...pairs, ...pairer.flush()].filter((pair) => verdicts.within(textsOf(pair)).length > 0);
    writeFileSync(path, labelled.map((pair) => JSON.stringify(pair)).join('\n'));
  }
  return readFileSync(path, 'utf8')
    .split('\n')
    .map((line) => JSON.parse(line));
}

export const textsOf = ({ source, target }) => [source, target].map(({ title = '', text }) => `${title}\n${text}`);

function smallModel(data, set) {
  const pair = data.pairOf(set);
  const path = join(data.models, `${pair}.small.model`);
  if (!existsSync(path)) {
    const seed = data.lines(join(data.folder, 'seed', `${pair}.tsv.gz`)).slice(0, SMALL_SEED);
    measure(['train', '--langs', pair, '--corpus', data.write('small.tsv', seed), '--out', path]);
  }
  return path;
}

/** What `mine` teaches itself from the set, with no seed. */
function selfTaughtModel(data, set) {
  const path = join(data.models, `${set}.self-taught.model`);
  if (!existsSync(path)) data.mine(set, '--langs', data.pairOf(set), '--extract', 'sentences', '--save-model', path);
  return path;
}

/** Labels of our own output that the set lacks. They show the faults that our own choice leaves, so they count for more. */
function furtherLabels(data, set) {
  const path = data.labelsOf(set);
  const lines = path ? readFileSync(path, 'utf8').trim().split('\n') : [];
  return lines.map((line) => ({ ...JSON.parse(line), share: FURTHER_SHARE }));
}

export async function streamsOf(data) {
  const streams = [];
  for (const set of SETS) {
    const verdicts = new Verdicts([
      ...furtherLabels(data, set),
      ...JSON.parse(data.lines(join(data.folder, 'sets', set, 'gold.json.gz')).join('')).pairs,
    ]);
    const [standard, small] = await Promise.all([data.model(set), smallModel(data, set)].map(loadModel));
    const sightings = new Map();
    const isNew = (pair) => sightings.set(pair, (sightings.get(pair) ?? 0) + 1).get(pair) <= MOST_REPRINTS;
    const documentPairs = (await documentPairsOf(data, set, standard, verdicts)).filter(
      (pair) => verdicts.within(textsOf(pair)).filter(isNew).length > 0,
    );
    streams.push({ set, model: standard, weight: 1, verdicts, documentPairs });
    streams.push({ set, model: small, weight: 0.3, verdicts, documentPairs });
    if (set === SETS[0])
      streams.push({ set, model: await loadModel(selfTaughtModel(data, set)), weight: 0.5, verdicts, documentPairs });
  }
  return streams;
}
