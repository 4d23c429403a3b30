import { keyOf } from '../extract/sentences/bead.js';
import type { Choices } from '../extract/sentences/smith/choices.js';
import { dot } from '../model/arrays/numeric.js';
import { minimize } from '../model/learners/minimize.js';
import type { Lesson } from './lessons.js';

/** Choices, with the parts that the labels rule out. */
export interface LabelledChoices extends Choices {
  forbidden: number[];
}

/** A true bead that the choices lack cannot be asked for, so its sentences are left free, as unlabelled ones are. */
export function labelChoices(choices: Choices, { beads, isJudged }: Lesson): LabelledChoices {
  const offered = new Set(choices.parts.flatMap(({ bead }) => (bead ? keyOf(bead) : [])));
  const truth = new Set(beads.map(keyOf));
  const sentencesOf = (bead: (typeof beads)[number]): string[] =>
    [bead.source, bead.target].flatMap(({ start, end }, side) =>
      Array.from({ length: end - start }, (_, at) => `${side},${start + at}`),
    );
  const linked = new Set(beads.filter((bead) => offered.has(keyOf(bead))).flatMap(sentencesOf));
  const free = new Set(beads.filter((bead) => !offered.has(keyOf(bead))).flatMap(sentencesOf));
  const forbidden = choices.parts.flatMap(({ bead, skips }, at) => {
    const isWrong =
      bead && !truth.has(keyOf(bead)) && isJudged(bead) && !sentencesOf(bead).every((sentence) => free.has(sentence));
    return isWrong || (skips && linked.has(skips.join())) ? at : [];
  });
  return { ...choices, forbidden };
}

/** Maximises the probability of the paths that agree with the labels, with an L2 pull towards `prior`. */
export function fitChoices(
  examples: readonly LabelledChoices[],
  prior: readonly number[],
  penalty: number,
  rounds: number,
): number[] {
  const lossAt = (weights: Float64Array, gradient: Float64Array): number => {
    let loss = 0;
    weights.forEach((weight, i) => {
      gradient[i] = penalty * (weight - prior[i]);
      loss += (penalty * (weight - prior[i]) ** 2) / 2;
    });
    for (const { lattice, parts, forbidden } of examples) {
      const scores = new Float64Array(parts.length);
      for (let at = 0; at < parts.length; at++) scores[at] = dot(parts[at].features, weights);
      const all = lattice.expect(scores);
      for (const at of forbidden) scores[at] = -Infinity;
      const right = lattice.expect(scores);
      if (right.logTotal === -Infinity) continue;
      loss += all.logTotal - right.logTotal;
      for (let at = 0; at < parts.length; at++) {
        const excess = all.uses[at] - right.uses[at];
        const { features } = parts[at];
        for (let i = 0; i < features.length && excess !== 0; i++) gradient[i] += excess * features[i];
      }
    }
    return loss;
  };
  return minimize(lossAt, prior, rounds);
}
