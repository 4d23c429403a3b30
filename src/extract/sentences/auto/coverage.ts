import { both, type Side } from '../../../model/model.js';
import type { Span } from '../../../records/document.js';
import type { Bitext } from '../../bitext.js';
import { NAME, QUOTE, SYMBOL } from '../../token-facts.js';

/** How well one side of a bead is accounted for by the other. Sums are in nats of information. */
export class Coverage {
  tokens = 0;
  total = 0.5;
  matched = 0.5;
  /** What the lexicon could have matched, and the part of it that found no match. */
  known = 0.5;
  missed = 0.5;
  /** The worst unmatched stretch: the mark of a partial translation. */
  gap = 0.5;
  /** The matched share of its least matched sentence. */
  weakest = 0.5;
  commonWords = 0.5;
  /** Shares of the matches that stay near the one before, and that directly follow it. */
  near = 0.5;
  runs = 0.5;
  /** The matches' mean distance from the diagonal. */
  drift = 0.5;
  missedNames = 0;
  quoted = false;
}

const ROOM = 2048;

/** For each token, its best match: what it gains, how strong it is, and where. */
class Buffers {
  readonly gains = both(() => new Float64Array(ROOM));
  readonly strongest = both(() => new Float64Array(ROOM));
  readonly partners = both(() => new Int32Array(ROOM));
}

/** A match proves little more than its commoner word does. */
const SLACK = 1;
/** A stretch is a gap when less than about this share of it matches. */
const GAP_SHARE = 0.4;

/** The hot loop. It keeps to plain local numbers, which V8 holds in registers. */
function sweep(bitext: Bitext, side: Side, run: Span, otherLength: number): Coverage {
  const { gains, strongest, partners } = bitext.model.workspace.of(Buffers);
  const { sentences } = bitext.texts[side];
  const { weights, reliabilities, marks } = bitext.facts[side];
  const gainAt = gains[side];
  const strengthAt = strongest[side];
  const partnerAt = partners[side];
  const first = sentences[run.start];
  const length = sentences[run.end] - first;
  const perToken = 1 / length;
  const perPartner = 1 / otherLength;
  let total = 0,
    matched = 0,
    known = 0,
    missed = 0,
    gap = 0,
    stretch = 0,
    weakest = 1;
  let common = 0,
    commonMatched = 0,
    anchors = 0,
    near = 0,
    runs = 0,
    drift = 0,
    missedNames = 0,
    lastAnchor = -1;
  let allMarks = 0;
  for (let sentence = run.start; sentence < run.end; sentence++) {
    const totalBefore = total;
    const matchedBefore = matched;
    for (
      let token = sentences[sentence], end = sentences[sentence + 1], at = token - first;
      token < end;
      token++, at++
    ) {
      const weight = weights[token];
      const reliability = reliabilities[token];
      const gain = gainAt[at] < weight ? gainAt[at] : weight;
      const strength = strengthAt[at];
      const partner = partnerAt[at];
      const expected = reliability * (weight < 3 ? weight : 3);
      total += weight;
      matched += gain;
      known += expected;
      missed += expected * (1 - strength);
      stretch += GAP_SHARE * (0.5 + reliability) * (weight < 4 ? weight : 4) - (gain < 4 ? gain : 4);
      if (stretch < 0) stretch = 0;
      if (stretch > gap) gap = stretch;
      allMarks |= marks[token];
      if (weight < 2 && (marks[token] & SYMBOL) === 0) {
        common += reliability;
        commonMatched += reliability * strength;
      } else if (marks[token] === NAME && strength < 0.25) missedNames++;
      if (strength > 0.3 && at > 0 && strengthAt[at - 1] > 0.3 && Math.abs(partner - partnerAt[at - 1]) === 1) runs++;
      if (gain < 1.2) continue;
      if (Math.abs(partner - lastAnchor) <= 4) near++;
      drift += Math.abs((at + 0.5) * perToken - (partner + 0.5) * perPartner);
      anchors++;
      lastAnchor = partner;
    }
    weakest = Math.min(weakest, (matched - matchedBefore) / (total - totalBefore));
  }
  const result = new Coverage();
  result.tokens = length;
  result.total = total;
  result.matched = matched;
  result.known = known;
  result.missed = missed;
  result.gap = gap;
  result.weakest = weakest;
  result.commonWords = (commonMatched + 0.5) / (common + 1);
  result.near = (near + 0.4) / (anchors + 1);
  result.runs = runs / (length + 2);
  result.drift = (drift + 0.25) / (anchors + 1);
  result.missedNames = missedNames;
  result.quoted = (allMarks & QUOTE) !== 0;
  return result;
}

/** Links each token to its best match and sums up both sides. */
export function measureCoverage(bitext: Bitext, source: Span, target: Span): readonly [Coverage, Coverage] {
  const sourceTokens = bitext.tokensOf(0, source);
  const targetTokens = bitext.tokensOf(1, target);
  const rows = sourceTokens.end - sourceTokens.start;
  const columns = targetTokens.end - targetTokens.start;
  const { size, sources, targets, entries } = bitext.between(sourceTokens, targetTokens);
  const { strengths } = bitext;
  const { gains, strongest, partners } = bitext.model.workspace.of(Buffers);
  const sourceWeights = bitext.facts[0].weights,
    targetWeights = bitext.facts[1].weights;
  const sourceGains = gains[0],
    targetGains = gains[1];
  const sourceStrengths = strongest[0],
    targetStrengths = strongest[1];
  const perRow = 1 / rows,
    perColumn = 1 / columns;
  for (let i = 0; i < rows; i++) sourceGains[i] = sourceStrengths[i] = 0;
  for (let j = 0; j < columns; j++) targetGains[j] = targetStrengths[j] = 0;
  for (let k = 0; k < size; k++) {
    const i = sources[k];
    const j = targets[k];
    const sourceWeight = sourceWeights[sourceTokens.start + i];
    const targetWeight = targetWeights[targetTokens.start + j];
    const strength = strengths[entries[k]] * (1 - 0.1 * Math.abs((i + 0.5) * perRow - (j + 0.5) * perColumn));
    const sourceGain = strength * (sourceWeight < targetWeight + SLACK ? sourceWeight : targetWeight + SLACK);
    const targetGain = strength * (targetWeight < sourceWeight + SLACK ? targetWeight : sourceWeight + SLACK);
    if (sourceGain > sourceGains[i]) {
      sourceGains[i] = sourceGain;
      sourceStrengths[i] = strength;
      partners[0][i] = j;
    }
    if (targetGain > targetGains[j]) {
      targetGains[j] = targetGain;
      targetStrengths[j] = strength;
      partners[1][j] = i;
    }
  }
  return [sweep(bitext, 0, source, columns), sweep(bitext, 1, target, rows)];
}
