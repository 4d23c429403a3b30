import type { Model } from './model.js';

/** Weights are stored by feature name, so that a model outlives changes to the list of features. */
export type NamedWeights = Record<string, number>;

export function nameWeights(features: readonly string[], weights: readonly number[]): NamedWeights {
  return Object.fromEntries(features.map((name, index) => [name, Number(weights[index].toPrecision(4))]));
}

/** One learner's features, and the weights that serve a model that was not fitted with it. */
export class WeightSet {
  private readonly byModel = new WeakMap<Model, number[]>();

  constructor(
    readonly name: string,
    readonly features: readonly string[],
    private readonly defaults: NamedWeights = {},
  ) {}

  /** The model's own weights, or else the defaults, in the order of `features`. */
  of(model: Model): number[] {
    let weights = this.byModel.get(model);
    if (weights === undefined) {
      const named = (model.parts.data[`weights.${this.name}`] as NamedWeights | undefined) ?? this.defaults;
      this.byModel.set(model, (weights = this.features.map((feature) => named[feature] ?? 0)));
    }
    return weights;
  }

  /** Makes a model in training use these weights, and returns the entry of a model's data that will hold them. */
  adopt(model: Model, weights: readonly number[]): Record<string, NamedWeights> {
    const named = nameWeights(this.features, weights);
    this.byModel.set(model, Object.values(named));
    return { [`weights.${this.name}`]: named };
  }
}
