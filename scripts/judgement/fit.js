import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EMPTY, levelOf, withLogits } from '../../dist/extract/classifier/mixture.js';
import { damage } from '../../dist/learn/damage.js';
import { blur } from '../../dist/learn/synthesize.js';
import { fitLogistic } from '../../dist/model/learners/logistic.js';
import { Model } from '../../dist/model/model.js';
import { sigmoid } from '../../dist/model/arrays/numeric.js';
import { Random } from '../../dist/model/arrays/random.js';
import { nameWeights } from '../../dist/model/learners/weights.js';
import { loadModel, saveModel } from '../../dist/pipeline/model-file.js';
import { weakenedSeed } from '../fitting.js';
import { labelledExamples, offeredExamples, seedExample } from './examples.js';
import { streamsOf } from './streams.js';

/** The labelled sets are Spanish and French. Seeds bring the other scripts and word orders, and poor lexicons. */
const SEEDS = [
  { pair: 'de-en', known: 6000, dictionary: true },
  { pair: 'zh-en', known: 6000, dictionary: true },
  { pair: 'ar-en', known: 4000, dictionary: true },
  { pair: 'ru-en', known: 2000 },
  { pair: 'ta-en', known: 1000, dictionary: true },
  { pair: 'ro-en', known: 300 },
  { pair: 'de-fr', known: 4000 },
];
const HELD_OUT = 700;
const MOST_BLURRED = 0.4;
const SEED_WEIGHT = 0.45;
const WEIGHTS = { sentence: 'weights.judgeSentence', fragment: 'weights.judgeFragment' };
const PENALTY = 1;

/** Each pair of a story as it is, and once damaged. Held-out seed is closer to the seed than news is, so both are blurred. */
function withDamage(story, random) {
  return (story.length > 2 ? story : []).flatMap((clear) => {
    const texts = blur(clear, story, MOST_BLURRED * random.next() ** 2, random);
    const spoilt = damage(
      texts,
      story.filter((other) => other !== clear),
      random,
    );
    return [{ texts, label: true }, ...(spoilt ? [{ texts: spoilt, label: false }] : [])];
  });
}

async function seedExamples(data, condition) {
  const path = join(data.models, `${condition.pair}.weakened`);
  if (!existsSync(`${path}.json`)) {
    const { model, stories } = await weakenedSeed(condition, HELD_OUT, new Random(1), data.folder);
    await saveModel(`${path}.model`, model);
    writeFileSync(`${path}.json`, JSON.stringify(stories));
  }
  const [model, random] = [await loadModel(`${path}.model`), new Random(2)];
  const pairs = JSON.parse(readFileSync(`${path}.json`, 'utf8')).flatMap((story) => withDamage(story, random));
  // With no lexicon at all, lengths and numbers must do.
  const models = [
    [model, pairs],
    [Model.empty(model.languages), pairs.slice(0, pairs.length / 7)],
  ];
  return models
    .flatMap(([reader, some]) => some.flatMap((pair) => seedExample(reader, pair)))
    .map((example) => ({ ...example, weight: SEED_WEIGHT }));
}

export async function gatherExamples(data) {
  const streams = await streamsOf(data);
  const own = streams.flatMap(labelledExamples);
  for (const condition of SEEDS) own.push(...(await seedExamples(data, condition)));
  return { streams, own };
}

/** Logistic regression over named features, pulled towards `prior`. */
function fit(examples, prior = {}) {
  const names = Object.keys(examples[0].features);
  const rows = examples.map((example) => ({ ...example, features: names.map((name) => example.features[name]) }));
  return nameWeights(
    names,
    fitLogistic(
      rows,
      names.map((name) => prior[name] ?? 0),
      PENALTY,
    ),
  );
}

/** The mean score of each group of candidates, and the level of the best pairs in runs: what a stream is compared with. */
function describeStream(offered, data) {
  const logitOf = ({ kind, features }) =>
    Object.entries(data[WEIGHTS[kind]]).reduce((sum, [name, weight]) => sum + weight * features[name], 0);
  const rateOf = (some) =>
    some.reduce((sum, one) => sum + one.weight * sigmoid(logitOf(one)), 0) /
    some.reduce((sum, { weight }) => sum + weight, 0);
  const groups = [...new Set(offered.flatMap(({ group }) => group ?? []))].sort();
  // Each set counts once in the level, however many pairs it has.
  const levels = [...new Set(offered.map(({ set }) => set))].map((name) =>
    levelOf(withLogits(EMPTY, offered.filter(({ set, isInRun }) => isInRun && set === name).map(logitOf))),
  );
  const rates = groups.map((name) =>
    rateOf(
      offered.filter(({ group, label }) => group === name && (label !== undefined || name.startsWith('fragment'))),
    ),
  );
  return nameWeights(
    [...groups, 'level'],
    [...rates, Number((levels.reduce((sum, level) => sum + level) / levels.length).toFixed(1))],
  );
}

/**
 * The weights, as entries of a model's data; `without` names a set to leave out. The second stage is fitted on what the
 * miner offers, which depends on the weights, so it starts from the first stage alone and goes round twice.
 */
export function fitJudgement({ streams, own }, without) {
  const data = {
    'weights.judgePair': fit(own.filter(({ set }) => set === undefined || set !== without)),
    'weights.judgeSentence': { logit: 1 },
    'weights.judgeFragment': { bias: -1, logit: 1, start: 0.5, end: 0.5, cutLinks: -0.5, looseEdges: -0.5 },
  };
  for (let round = 0; round < 2; round++) {
    const all = streams
      .filter(({ set }) => set !== without)
      .flatMap((stream) => offeredExamples(stream, stream.model.with({ data })));
    const labelled = (kind) => all.filter((example) => example.kind === kind && example.label !== undefined);
    data[WEIGHTS.sentence] = fit(labelled('sentence'), { logit: 1 });
    // Few fragments stand among sure sentences or in posts, so they start from what those mean for a sentence.
    data[WEIGHTS.fragment] = fit(labelled('fragment'), data[WEIGHTS.sentence]);
    data['weights.judgeStream'] = describeStream(all, data);
  }
  return data;
}
