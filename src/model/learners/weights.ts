import type { Model } from '../model.js';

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

/** Each feature's name, with how its value is found. */
export type FeatureTable<Input> = Record<string, (input: Input) => number>;

/** The features of one part of an input, under names that begin with `prefix`. */
export function featuresOfPart<Input, Part>(
  table: FeatureTable<Part>,
  partOf: (input: Input) => Part,
  prefix = '',
): FeatureTable<Input> {
  return Object.fromEntries(
    Object.entries(table).map(([name, valueOf]) => [prefix + name, (input: Input) => valueOf(partOf(input))]),
  );
}

/** A set whose features are each defined once, beside their names. */
export class FeatureSet<Input> extends WeightSet {
  private readonly definitions: ((input: Input) => number)[];

  constructor(name: string, table: FeatureTable<Input>, defaults?: NamedWeights) {
    super(name, Object.keys(table), defaults);
    this.definitions = Object.values(table);
  }

  /** In the order of `features`. */
  valuesOf(input: Input): number[] {
    const values: number[] = [];
    for (const valueOf of this.definitions) values.push(valueOf(input));
    return values;
  }
}

/** For features that a hot loop writes into one flat array: the place of each, by its name. */
export function placesOf<Name extends string>(names: readonly Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name, at) => [name, at])) as Record<Name, number>;
}
