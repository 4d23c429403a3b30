import { Calibration } from '../../dist/extract/classifier/calibration.js';
import { weighWith } from '../../dist/extract/classifier/weights.js';
import { logitOf } from '../../dist/model/arrays/numeric.js';
import { writeWeights } from '../fitting.js';
import { fitEncoder } from './encoder.js';
import { labelledExamples, offeredExamples, seedExamples } from './examples.js';
import { fit, fitWithinGroups } from './logistic.js';
import { seedsOf } from './seeds.js';
import { streamsOf } from './streams.js';

/** Of a corpus that someone offers, about this many pairs are true for each that is not. */
const CORPUS_ODDS = 7;
/** Only the seeds show calibration what a stream of close translations looks like, so there they count this much. */
const SEED_WEIGHT = 2;

export async function gatherExamples(data) {
  const [sets, seeds] = [await streamsOf(data), await seedsOf(data)];
  const alone = [...sets.flatMap(labelledExamples), ...seeds.flatMap(seedExamples)];
  return { data, streams: [...sets, ...seeds], alone };
}

const asModelData = (weights) =>
  Object.fromEntries(Object.entries(weights).map(([name, named]) => [`weights.${name}`, named]));

/** Each sentence pair of a stream, with what calibration had seen of the stream when it came. */
function inStream(lists) {
  const calibration = new Calibration();
  return lists.flatMap((list) => {
    const sentences = list.filter(({ kind }) => kind === 'sentence');
    const seen = sentences.length > 0 && calibration.observe(sentences.map(({ pair }) => pair));
    return sentences.map(({ set, label, weight, offset = 0, pair }) => ({
      ...seen,
      label,
      weight: set === 'seed' ? SEED_WEIGHT : weight,
      offset: offset + logitOf(pair.score),
    }));
  });
}

/**
 * Fits each stage on what the stages before it give. `without` lists languages to leave out. Which fragments the miner
 * offers depends on their weights, so those are fitted twice.
 */
export async function fitClassifier({ data, ...examples }, { without = [], encoders = [] } = {}) {
  const [streams, alone] = [examples.streams, examples.alone].map((all) =>
    all.filter(({ language }) => !without.includes(language)),
  );
  const weights = {
    pair: fitWithinGroups(alone),
    sentenceInDocument: { logit: 1 },
    fragmentInDocument: { bias: -1, logit: 1, start: 0.5, end: 0.5, cutLinks: -0.5 },
  };
  const offered = (some, otherCuts) => some.map((stream) => offeredExamples(stream, asModelData(weights), otherCuts));
  const ofKind = (lists, wanted) => lists.flat(2).filter(({ kind }) => kind === wanted);
  const first = offered(streams);
  weights.sentenceInDocument = fitWithinGroups(ofKind(first, 'sentence'), { logit: 1 });
  weights.fragmentInDocument = fit(ofKind(first, 'fragment'), { logit: 1 });
  const second = offered(streams);
  weights.fragmentInDocument = fit(ofKind(second, 'fragment'), { logit: 1 });
  const calibrated = second.flatMap(inStream);
  for (const name of new Set(calibrated.map((example) => example.weights).sort()))
    weights[name] = fit(calibrated.filter((example) => example.weights === name));
  weights.pairInCorpus = fit(
    alone
      .filter(({ set }) => set === 'seed')
      .map(({ features, label }) => ({
        features: { bias: 1, logit: weighWith(weights.pair, features) },
        weight: label ? 1 : 1 / CORPUS_ODDS,
        label,
      })),
  );
  const encoder = encoders.length > 0 && (await fitEncoder(data, encoders, streams, offered));
  return { weights, encoder };
}

/** Writes the weights into a folder of the source. */
export async function writeFitted(folder, { weights, encoder }) {
  const by = 'Written by scripts/fit-classifier.js, which fits them on model-labelled sets';
  const write = (file, name, comment, named) => writeWeights(new URL(file, folder), name, comment, asModelData(named));
  await write('default-weights.ts', 'defaultClassifierWeights', `${by} and on seeds.`, weights);
  if (encoder) await write('encoder-weights.ts', 'defaultEncoderWeights', `${by}, with LaBSE and MiniLM.`, encoder);
}
