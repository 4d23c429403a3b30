import type { NamedWeights } from '../../model/learners/weights.js';
import type { Model } from '../../model/model.js';
import { defaultJudgeWeights } from './default-weights.js';
import type { Features } from './evidence.js';

/** `judgePair` weighs two texts alone; the other two add a sentence's or a fragment's surroundings to that. */
export type JudgeWeights = 'judgePair' | 'judgeSentence' | 'judgeFragment';

/** No seed has the faults of real pairs, so `train` fits none of these. A model may bring its own all the same. */
export function judgeWeights(model: Model, name: JudgeWeights): NamedWeights {
  return (model.parts.data[`weights.${name}`] as NamedWeights | undefined) ?? defaultJudgeWeights[name];
}

export function weigh(model: Model, name: JudgeWeights, features: Features): number {
  const weights = judgeWeights(model, name);
  let logit = 0;
  for (const feature in features) logit += features[feature] * (weights[feature] ?? 0);
  return logit;
}
