import { LONGEST_ALIGNED } from '../../../model/align/align-words.js';
import { dot } from '../../../model/arrays/numeric.js';
import { FeatureSet } from '../../../model/learners/weights.js';
import type { Side } from '../../../model/model.js';
import type { Span } from '../../../records/document.js';
import { compareNumbers, type NumberAgreement } from '../../../text/numbers.js';
import type { Bitext } from '../../bitext.js';
import { SYMBOL } from '../../token-facts.js';
import { type Bead, sizeOf } from '../bead.js';
import { defaultWeights } from '../default-weights.js';
import { type Coverage, measureCoverage } from './coverage.js';

/** What is measured of a bead once, for the features to share. `a` is the source side and `b` the target. */
interface Measures {
  a: Coverage;
  b: Coverage;
  coverage: number;
  length: number;
  deviation: number;
  numbers: NumberAgreement;
  /** Its sentences beyond one a side, and the matched share of the least matched of them. */
  extra: number;
  weakest: number;
  stopsDiffer: boolean;
}

const { min, max, sqrt } = Math;

/** What the two runs of a bead say for themselves, with no regard to what stands around them. */
export const evidenceWeights = new FeatureSet<Measures>(
  'evidence',
  {
    bias: () => 1,
    coverage: ({ coverage }) => coverage,
    lowerCoverage: ({ a, b }) => min(a.matched / (a.total + 2), b.matched / (b.total + 2)),
    unproven: ({ a, b }) => Math.exp(-min(a.matched, b.matched) / 4),
    matched: ({ a, b }) => sqrt(min(a.matched, b.matched)) / 4,
    missedShare: ({ a, b }) => (a.missed + b.missed + 1) / (a.known + b.known + 3),
    higherMissedShare: ({ a, b }) => max((a.missed + 0.5) / (a.known + 1.5), (b.missed + 0.5) / (b.known + 1.5)),
    missed: ({ a, b }) => sqrt(max(a.missed, b.missed)) / 2,
    gap: ({ a, b }) => sqrt(max(a.gap, b.gap)) / 2,
    gapShare: ({ a, b }) => max(a.gap / (a.total + 4), b.gap / (b.total + 4)) * 4,
    commonWords: ({ a, b }) => (a.commonWords + b.commonWords) / 2,
    near: ({ a, b }) => (a.near + b.near) / 2,
    runs: ({ a, b }) => a.runs + b.runs,
    drift: ({ a, b }) => a.drift + b.drift,
    logLength: ({ length }) => Math.log(length / 20),
    shortness: ({ length }) => 3 / (length + 2),
    lengthDeviation: ({ deviation }) => deviation,
    squaredLengthDeviation: ({ deviation }) => deviation ** 2 / 4,
    numbersMatched: ({ numbers }) => sqrt(min(3, numbers.matched)),
    numberConflict: ({ numbers }) => Number(numbers.conflict),
    numberAlone: ({ numbers }) => sqrt(min(3, max(numbers.onlySource, numbers.onlyTarget))),
    missedNames: ({ a, b }) => sqrt(min(4, a.missedNames + b.missedNames)),
    stopsDiffer: ({ stopsDiffer }) => Number(stopsDiffer),
    quotesDiffer: ({ a, b }) => Number(a.quoted !== b.quoted),
    merged: ({ extra }) => Number(extra > 0),
    mergedMore: ({ extra }) => max(0, extra - 1),
    weakestPart: ({ extra, weakest, coverage }) => (extra > 0 ? min(1, weakest / (coverage + 0.01)) - 1 : 0),
  },
  defaultWeights.evidence,
);

/** The difference of two lengths in standard deviations, which grow with the root of the length (Gale and Church 1993). */
export function lengthDeviation(bitext: Bitext, { source, target }: Bead): number {
  const ratio = bitext.ratios.characters;
  const scale = Math.max(1, 1 / ratio);
  const expected = bitext.charactersIn(0, source) * ratio * scale;
  const actual = bitext.charactersIn(1, target) * scale;
  const mean = (expected + actual) / 2;
  return (actual - expected) / Math.sqrt(2 * mean + 0.01 * mean * mean + 8);
}

function finalStop(bitext: Bitext, side: Side, run: Span): string {
  const text = bitext.texts[side];
  const { start, end } = bitext.tokensOf(side, run);
  for (let at = end - 1; at >= start && bitext.facts[side].marks[at] & SYMBOL; at--) {
    const form = text.formOf(at);
    if (form === '.' || form === '!' || form === '?') return form === '?' ? '?' : '.';
  }
  return '';
}

export function isMeasurable(bitext: Bitext, { source, target }: Bead): boolean {
  const fits = (side: Side, run: Span): boolean =>
    bitext.isStretch(side, run) && sizeOf(bitext.tokensOf(side, run)) <= LONGEST_ALIGNED;
  return fits(0, source) && fits(1, target);
}

export function evidenceFeatures(
  bitext: Bitext,
  bead: Bead,
  [a, b] = measureCoverage(bitext, bead.source, bead.target),
): number[] {
  const { source, target } = bead;
  return evidenceWeights.valuesOf({
    a,
    b,
    coverage: (a.matched + b.matched) / (a.total + b.total + 4),
    length: (a.tokens + b.tokens) / 2,
    deviation: min(4, Math.abs(lengthDeviation(bitext, bead))),
    numbers: compareNumbers(bitext.numbersIn(0, source), bitext.numbersIn(1, target)),
    extra: sizeOf(source) + sizeOf(target) - 2,
    weakest: min(sizeOf(source) > 1 ? a.weakest : 1, sizeOf(target) > 1 ? b.weakest : 1),
    stopsDiffer: finalStop(bitext, 0, source) !== finalStop(bitext, 1, target),
  });
}

/** The log-odds that the bead is a translation, on its own evidence. */
export function evidenceLogit(bitext: Bitext, bead: Bead, coverage?: ReturnType<typeof measureCoverage>): number {
  return dot(evidenceWeights.of(bitext.model), evidenceFeatures(bitext, bead, coverage));
}
