import { dot, sigmoid } from '../../../model/arrays/numeric.js';
import { textOf } from '../../../model/compare/analyze.js';
import { FeatureSet } from '../../../model/learners/weights.js';
import { both, otherSide, type Side } from '../../../model/model.js';
import { compareNumbers, numbersIn } from '../../../text/numbers.js';
import { sizeOf } from '../../sentences/bead.js';
import { holds, type SpanPair } from '../fragment.js';
import { CONTENT, NUMBER, STOP_WORD, SYMBOL } from '../words.js';
import type { Beliefs } from './beliefs.js';
import { defaultFragmentWeights } from './default-weights.js';
import { lengthError, outermost } from './edge-options.js';
import { EdgeBelief, EDGES } from './edges.js';

/** `a` is the source side and `b` the target; `length` is their words together, plus one. */
interface Measures {
  a: ReturnType<typeof measure>;
  b: ReturnType<typeof measure>;
  length: number;
  lengthError: number;
  loneNumbers: number;
  start: ReturnType<EdgeBelief['errorsAt']>;
  end: ReturnType<EdgeBelief['errorsAt']>;
  /** The lesser share that it takes of the two sentences. */
  wholeShare: number;
}

const { min, max, log } = Math;

export const acceptanceWeights = new FeatureSet<Measures>(
  'fragment',
  {
    bias: () => 1,
    logLength: ({ length }) => log(length / 20),
    short: ({ a, b }) => max(0, 6 - min(a.words, b.words)),
    lengthError: ({ lengthError }) => lengthError,
    leastCovered: ({ a, b }) => min(a.matched / a.total, b.matched / b.total),
    mostCovered: ({ a, b }) => max(a.matched / a.total, b.matched / b.total),
    logEvidence: ({ a, b }) => log(1 + min(a.matched, b.matched)),
    logPlainEvidence: ({ a, b }) => log(1 + min(a.plain, b.plain)),
    posterior: ({ a, b, length }) => (a.posterior + b.posterior) / length,
    bilingual: ({ a, b, length }) => (a.bilingual + b.bilingual) / length,
    missedShare: ({ a, b, length }) => (3 * (a.missed + b.missed)) / length,
    gap: ({ a, b, length }) => max(a.gap, b.gap) / Math.sqrt(length),
    strayLinks: ({ a, b, length }) => (5 * (a.stray + b.stray)) / length,
    runs: ({ a, b, length }) => (a.runs + b.runs) / length,
    nameShare: ({ a, b }) => 1 - (a.plain + b.plain + 1) / (a.matched + b.matched + 1),
    missedNames: ({ a, b }) => min(2, a.missedNames + b.missedNames),
    loneNumbers: ({ loneNumbers }) => min(2, loneNumbers),
    excessShare: ({ start, end, length }) => min(3, (5 * (start.excess + end.excess)) / length),
    shortfallShare: ({ start, end, length }) => min(3, (5 * (start.shortfall + end.shortfall)) / length),
    worstEdge: ({ start, end }) => log(0.01 + min(start.exact, end.exact)),
    bestEdge: ({ start, end }) => log(0.01 + max(start.exact, end.exact)),
    sentenceEdges: ({ wholeShare }) => wholeShare,
  },
  defaultFragmentWeights.fragment,
);

/** How well one side of a fragment is accounted for by the other. */
function measure({ unmined, region, sides }: Beliefs, spans: SpanPair, side: Side) {
  const [words, others] = [unmined.words[side], unmined.words[otherSide(side)]];
  const { bilingual, reliabilities, information, partners, posteriors, strengths } = sides[side];
  const sums = {
    words: 0,
    total: 0.5,
    matched: 0,
    plain: 0,
    posterior: 0,
    bilingual: 0,
    missed: 0,
    gap: 0,
    stray: 0,
    runs: 0,
    missedNames: 0,
    numbers: 0,
  };
  for (let token = spans[side].start, stretch = 0; token < spans[side].end; token++) {
    const at = token - region[side].start;
    const kind = words.classes[token];
    if (kind === SYMBOL) continue;
    const isKept = holds(spans[otherSide(side)], partners[at]);
    const strength = isKept ? strengths[at] : 0;
    const isName = token > region[side].start && words.isName(token, others, isKept ? partners[at] : -1);
    sums.words++;
    sums.total += information[at];
    sums.matched += strength * information[at];
    if (kind !== NUMBER && !isName) sums.plain += strength * information[at];
    sums[isKept ? 'posterior' : 'stray'] += posteriors[at];
    sums.bilingual += bilingual[at];
    if (kind > STOP_WORD) sums.missed += reliabilities[at] * (1 - strength);
    stretch = Math.max(0, stretch + (0.2 + 0.4 * reliabilities[at] - strength) * Math.min(3, information[at] + 0.5));
    sums.gap = Math.max(sums.gap, stretch);
    if (isKept && partners[at] === partners[at - 1] + 1) sums.runs += Math.min(posteriors[at], posteriors[at - 1]);
    if (kind === CONTENT && isName && !isKept && words.term(token).familiarity < 3) sums.missedNames++;
    if (kind === NUMBER) sums.numbers++;
  }
  return sums;
}

/** The classifier's features, or none if the two sides state different numbers. */
export function acceptanceFeatures(
  beliefs: Beliefs,
  spans: SpanPair,
  edges = EDGES.map((edge) => new EdgeBelief(beliefs, spans, edge)),
): number[] | undefined {
  const { bitext, words } = beliefs.unmined;
  const [a, b] = both((side) => measure(beliefs, spans, side));
  const quantities = both((side) =>
    a.numbers + b.numbers > 0 ? numbersIn(textOf(bitext.texts[side], spans[side])) : [],
  );
  const { onlySource, onlyTarget } = compareNumbers(...quantities);
  if (onlySource > 0 && onlyTarget > 0) return undefined;
  const length = a.words + b.words + 1;
  const [start, end] = edges.map((belief) =>
    belief.errorsAt(outermost(spans, 0, belief.edge), outermost(spans, 1, belief.edge)),
  );
  const characters = both((side) => words[side].characters(spans[side].start, spans[side].end));
  return acceptanceWeights.valuesOf({
    a,
    b,
    length,
    lengthError: lengthError(characters[0] * bitext.ratios.characters, characters[1]),
    loneNumbers: onlySource + onlyTarget,
    start,
    end,
    wholeShare: min(...both((side) => sizeOf(spans[side]) / sizeOf(beliefs.region[side]))),
  });
}

/** The probability that at least four fifths of a fragment is translation. */
export function acceptance(beliefs: Beliefs, features: number[] | undefined): number {
  return features ? sigmoid(dot(features, acceptanceWeights.of(beliefs.unmined.bitext.model))) : 0;
}
