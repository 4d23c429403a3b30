import { LONGEST_ALIGNED } from '../../model/align/align-words.js';
import type { Side } from '../../model/model.js';
import { dot } from '../../model/numeric.js';
import { WeightSet } from '../../model/weights.js';
import type { Span } from '../../records/document.js';
import { compareNumbers } from '../../text/numbers.js';
import type { Bitext } from '../bitext.js';
import { type Bead, sizeOf } from './bead.js';
import { measureCoverage } from './coverage.js';
import { defaultWeights } from './default-weights.js';

/** What the two runs of a bead say for themselves, with no regard to what stands around them. */
export const evidenceWeights = new WeightSet(
  'evidence',
  `bias coverage lowerCoverage unproven matched missedShare higherMissedShare missed gap gapShare commonWords near runs
   drift logLength shortness lengthDeviation squaredLengthDeviation numbersMatched numberConflict numberAlone missedNames
   stopsDiffer quotesDiffer merged mergedMore weakestPart`.split(/\s+/),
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
  for (let at = end - 1; at >= start && text.termOf(at).kind === 'symbol'; at--) {
    const { form } = text.termOf(at);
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
  const coverage = (a.matched + b.matched) / (a.total + b.total + 4);
  const length = (a.tokens + b.tokens) / 2;
  const deviation = Math.min(4, Math.abs(lengthDeviation(bitext, bead)));
  const numbers = compareNumbers(bitext.numbersIn(0, source), bitext.numbersIn(1, target));
  const extra = sizeOf(source) + sizeOf(target) - 2;
  const weakest = Math.min(sizeOf(source) > 1 ? a.weakest : 1, sizeOf(target) > 1 ? b.weakest : 1);
  return [
    1,
    coverage,
    Math.min(a.matched / (a.total + 2), b.matched / (b.total + 2)),
    Math.exp(-Math.min(a.matched, b.matched) / 4),
    Math.sqrt(Math.min(a.matched, b.matched)) / 4,
    (a.missed + b.missed + 1) / (a.known + b.known + 3),
    Math.max((a.missed + 0.5) / (a.known + 1.5), (b.missed + 0.5) / (b.known + 1.5)),
    Math.sqrt(Math.max(a.missed, b.missed)) / 2,
    Math.sqrt(Math.max(a.gap, b.gap)) / 2,
    Math.max(a.gap / (a.total + 4), b.gap / (b.total + 4)) * 4,
    (a.commonWords + b.commonWords) / 2,
    (a.near + b.near) / 2,
    a.runs + b.runs,
    a.drift + b.drift,
    Math.log(length / 20),
    3 / (length + 2),
    deviation,
    deviation ** 2 / 4,
    Math.sqrt(Math.min(3, numbers.matched)),
    Number(numbers.conflict),
    Math.sqrt(Math.min(3, Math.max(numbers.onlySource, numbers.onlyTarget))),
    Math.sqrt(Math.min(4, a.missedNames + b.missedNames)),
    Number(finalStop(bitext, 0, source) !== finalStop(bitext, 1, target)),
    Number(a.quoted !== b.quoted),
    Number(extra > 0),
    Math.max(0, extra - 1),
    extra > 0 ? Math.min(1, weakest / (coverage + 0.01)) - 1 : 0,
  ];
}

/** The log-odds that the bead is a translation, on its own evidence. */
export function evidenceLogit(bitext: Bitext, bead: Bead, coverage?: ReturnType<typeof measureCoverage>): number {
  return dot(evidenceWeights.of(bitext.model), evidenceFeatures(bitext, bead, coverage));
}
