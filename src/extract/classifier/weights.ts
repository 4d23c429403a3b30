import type { NamedWeights } from '../../model/learners/weights.js';
import type { Model } from '../../model/model.js';
import { defaultClassifierWeights } from './default-weights.js';
import type { Features } from './evidence.js';

/** `pair` weighs two texts alone; the other two add a sentence's or a fragment's place in its documents to that. */
type WeightsName = 'pair' | 'sentenceInDocument' | 'fragmentInDocument';

export function weighWith(weights: NamedWeights, features: Features): number {
  let logit = 0;
  for (const feature in features) logit += features[feature] * (weights[feature] ?? 0);
  return logit;
}

/** No seed has the faults of real pairs, so `train` fits none of these. A model has its own only while they are being fitted. */
export function weigh(model: Model, name: WeightsName, features: Features): number {
  const own = model.parts.data[`weights.${name}`] as NamedWeights | undefined;
  return weighWith(own ?? defaultClassifierWeights[name], features);
}
