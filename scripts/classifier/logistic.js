// Logistic regression over named features.
import { weighWith } from '../../dist/extract/classifier/weights.js';
import { fitLogistic } from '../../dist/model/learners/logistic.js';
import { nameWeights } from '../../dist/model/learners/weights.js';

const PENALTY = 3;

/** The weights are pulled towards `prior`. Examples with no label are passed over. */
export function fit(all, prior = {}) {
  const examples = all.filter(({ label }) => label !== undefined);
  const names = [...new Set(examples.flatMap(({ features }) => Object.keys(features)))];
  const rows = examples.map((example) => ({ ...example, features: names.map((name) => example.features[name] ?? 0) }));
  const pulls = names.map((name) => prior[name] ?? 0);
  return nameWeights(names, fitLogistic(rows, pulls, PENALTY));
}

/**
 * Each group has a bias of its own while the weights are fitted, so that they tell pairs of one stream apart and do not
 * learn which streams are rich. The one bias that is kept is then fitted on real text.
 */
export function fitWithinGroups(examples, prior) {
  const weights = fit(
    examples.map((example) => ({ ...example, features: { ...example.features, [example.group]: 2 } })),
    prior,
  );
  for (const { group } of examples) delete weights[group];
  weights.bias = 0;
  const real = examples.filter(({ set, kind }) => set !== 'seed' && kind === 'sentence');
  const offsetOf = ({ features, offset = 0 }) => offset + weighWith(weights, features);
  return {
    ...weights,
    ...fit(real.map((example) => ({ ...example, offset: offsetOf(example), features: { bias: 1 } }))),
  };
}
