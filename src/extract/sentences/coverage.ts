import type { AnalyzedText } from '../../model/analyze.js';
import { both, type Side } from '../../model/model.js';
import type { Term } from '../../model/terms.js';
import type { Span } from '../../records/document.js';
import type { Bitext } from '../bitext.js';

/** How well one side of a bead is accounted for by the other. Sums are in nats of information. */
export class Coverage {
  tokens = 0;
  total = 0;
  matched = 0;
  /** What the lexicon could have matched, and the part of it that found no match. */
  known = 0;
  missed = 0;
  /** The worst unmatched stretch: the mark of a partial translation. */
  gap = 0;
  /** The matched share of its least matched sentence. */
  weakest = 0;
  commonWords = 0;
  /** Shares of the matches that stay near the one before, and that directly follow it. */
  near = 0;
  runs = 0;
  /** The matches' mean distance from the diagonal. */
  drift = 0;
  missedNames = 0;
  quoted = false;
}

const ROOM = 2048;
const gains = both(() => new Float64Array(ROOM));
const strongest = both(() => new Float64Array(ROOM));
const partners = both(() => new Int32Array(ROOM));
const results = both(() => new Coverage());
/** A match proves little more than its commoner word does. */
const SLACK = 1;
/** A stretch is a gap when less than about this share of it matches. */
const GAP_SHARE = 0.4;

/** The chance that the lexicon finds the word's partner when there is one. */
function reliabilityOf({ kind, probabilities, familiarity }: Term): number {
  if (kind === 'number') return 0.9;
  const mass = (probabilities[0] ?? 0) + (probabilities[1] ?? 0) + (probabilities[2] ?? 0);
  return Math.min(1, 1.3 * mass) * ((familiarity + 1) / (familiarity + 3));
}

function isName({ text, starts }: AnalyzedText, token: number, term: Term): boolean {
  const first = text[starts[token]];
  return first !== first.toLowerCase() && (term.familiarity < 1 || term.translations[0] === term.stem);
}

function sweep(bitext: Bitext, side: Side, run: Span, otherLength: number): void {
  const text = bitext.texts[side];
  const information = bitext.information[side];
  const { sentences, tokens, terms } = text;
  const first = sentences[run.start];
  const length = sentences[run.end] - first;
  let [total, matched, known, missed, gap, stretch, weakest] = [0, 0, 0, 0, 0, 0, 1];
  let [common, commonMatched, anchors, near, runs, drift, missedNames, lastAnchor] = [0, 0, 0, 0, 0, 0, 0, -1];
  let quoted = false;
  for (let sentence = run.start; sentence < run.end; sentence++) {
    const totalBefore = total;
    const matchedBefore = matched;
    for (let token = sentences[sentence], at = token - first; token < sentences[sentence + 1]; token++, at++) {
      const term = terms[tokens[token]];
      const weight = term.kind === 'symbol' ? Math.min(1, information[tokens[token]]) : information[tokens[token]];
      const gain = Math.min(weight, gains[side][at]);
      const strength = strongest[side][at];
      const partner = partners[side][at];
      const reliability = reliabilityOf(term);
      total += weight;
      matched += gain;
      known += reliability * Math.min(weight, 3);
      missed += reliability * Math.min(weight, 3) * (1 - strength);
      stretch = Math.max(0, stretch + GAP_SHARE * (0.5 + reliability) * Math.min(weight, 4) - Math.min(gain, 4));
      if (stretch > gap) gap = stretch;
      if (term.kind === 'symbol') quoted ||= term.form === '"';
      else if (weight < 2) {
        common += reliability;
        commonMatched += reliability * strength;
      } else if (strength < 0.25 && token > sentences[sentence] && isName(text, token, term)) missedNames++;
      if (at > 0 && strength > 0.3 && strongest[side][at - 1] > 0.3 && Math.abs(partner - partners[side][at - 1]) === 1)
        runs++;
      if (gain < 1.2) continue;
      if (Math.abs(partner - lastAnchor) <= 4) near++;
      drift += Math.abs((at + 0.5) / length - (partner + 0.5) / otherLength);
      anchors++;
      lastAnchor = partner;
    }
    weakest = Math.min(weakest, (matched - matchedBefore) / (total - totalBefore));
  }
  const result = results[side];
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
  result.quoted = quoted;
}

/** Links each token to its best match and sums up both sides. The result is reused by the next call. */
export function measureCoverage(bitext: Bitext, source: Span, target: Span): readonly [Coverage, Coverage] {
  const sourceTokens = bitext.tokensOf(0, source);
  const targetTokens = bitext.tokensOf(1, target);
  const rows = sourceTokens.end - sourceTokens.start;
  const columns = targetTokens.end - targetTokens.start;
  const { size, sources, targets, entries } = bitext.between(sourceTokens, targetTokens);
  const { texts, information, strengths } = bitext;
  const [sourceGains, targetGains] = gains;
  sourceGains.fill(0, 0, rows);
  targetGains.fill(0, 0, columns);
  strongest[0].fill(0, 0, rows);
  strongest[1].fill(0, 0, columns);
  for (let k = 0; k < size; k++) {
    const i = sources[k];
    const j = targets[k];
    const sourceWeight = information[0][texts[0].tokens[sourceTokens.start + i]];
    const targetWeight = information[1][texts[1].tokens[targetTokens.start + j]];
    const strength = strengths[entries[k]] * (1 - 0.1 * Math.abs((i + 0.5) / rows - (j + 0.5) / columns));
    const sourceGain = strength * Math.min(sourceWeight, targetWeight + SLACK);
    const targetGain = strength * Math.min(targetWeight, sourceWeight + SLACK);
    if (sourceGain > sourceGains[i]) {
      sourceGains[i] = sourceGain;
      strongest[0][i] = strength;
      partners[0][i] = j;
    }
    if (targetGain > targetGains[j]) {
      targetGains[j] = targetGain;
      strongest[1][j] = strength;
      partners[1][j] = i;
    }
  }
  sweep(bitext, 0, source, columns);
  sweep(bitext, 1, target, rows);
  return results;
}
