import { dot } from '../../../model/arrays/numeric.js';
import type { Lattice } from '../../../model/learners/lattice.js';
import type { Side } from '../../../model/model.js';
import type { Bead, ScoredBead } from '../bead.js';

/** One thing that a path can do: take a bead, leave a sentence alone, or follow one step with another. */
export interface Part {
  features: readonly number[];
  bead?: Bead;
  skips?: readonly [side: Side, sentence: number];
}

/** A conditional random field over one document pair: every alignment is a path. */
export interface Choices {
  lattice: Lattice;
  parts: Part[];
}

/** Every bead with its posterior probability. */
export function beadPosteriors({ lattice, parts }: Choices, weights: readonly number[]): ScoredBead[] {
  const { uses } = lattice.expect(Float64Array.from(parts, ({ features }) => dot(features, weights)));
  return parts.flatMap(({ bead }, at) =>
    bead ? { source: bead.source, target: bead.target, score: Math.min(1, uses[at]) } : [],
  );
}

/** A feature vector with the named features set; trailing zeros are left off. */
export function featuresNamed(names: readonly string[], values: Record<string, number>): number[] {
  const features = names.map((name) => values[name] ?? 0);
  return features.slice(0, features.findLastIndex((value) => value !== 0) + 1);
}
