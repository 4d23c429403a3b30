import { wordKey } from '../../text/stem.js';
import { KeyPairs } from '../arrays/key-pairs.js';
import type { ModelArray } from '../container.js';
import { type Both, both, type Model, otherSide, SIDES } from '../model.js';
import { countPairs } from '../train/count-pairs.js';
import type { LinkedSample } from '../train/linked-sample.js';

/** The lexicon of Munteanu and Marcu (2006, 2.2): one entry for each pair of words that was ever linked. */
export interface LlrLexicon {
  /** The source and target words' keys. */
  pairs: KeyPairs;
  /** For each side, P+(its word | the other word) where the two attract, and -P-(its word | the other) where they repel. */
  associations: Both<Float32Array>;
}

/** Dunning's G² = 2 Σ observed · ln(observed / expected) over the 2×2 table, negative if p(e,f) ≤ p(e) p(f). */
export function signedLlr(joint: number, first: number, second: number, total: number): number {
  const cell = (observed: number, row: number, column: number): number =>
    observed > 0 ? observed * Math.log((observed * total) / (row * column)) : 0;
  const half =
    cell(joint, first, second) +
    cell(first - joint, first, total - second) +
    cell(second - joint, total - first, second) +
    cell(total - first - second + joint, total - first, total - second);
  return (joint * total > first * second ? 2 : -2) * Math.max(half, 1e-12);
}

export function estimateLlrLexicon({ texts, links }: LinkedSample): LlrLexicon {
  const total = links.length / 2;
  const linked = both((side) => new Int32Array(total).map((_, at) => texts[side].words[links[2 * at + side]]));
  const margins = both((side) => new Int32Array(texts[side].forms.length));
  for (const side of SIDES) for (let at = 0; at < total; at++) margins[side][linked[side][at]]++;
  // Each word has two sums to be normalised by: its positive scores and, one place on, its negative ones.
  const sums = both((side) => new Float64Array(2 * margins[side].length));
  const words: number[] = [];
  const scores: number[] = [];
  countPairs(...linked, [margins[0].length, margins[1].length], (source, target, count) => {
    const score = signedLlr(count, margins[0][source], margins[1][target], total);
    words.push(source, target);
    scores.push(score);
    sums[0][2 * source + Number(score < 0)] += Math.abs(score);
    sums[1][2 * target + Number(score < 0)] += Math.abs(score);
  });
  const keysOf = both((side) => texts[side].forms.map(wordKey));
  const keys = words.map((word, at) => keysOf[at % 2][word]);
  const pairs = KeyPairs.from(keys);
  const associations = both(() => new Float32Array(pairs.firsts.length));
  scores.forEach((score, at) => {
    const place = pairs.find(keys[2 * at], keys[2 * at + 1]);
    for (const side of SIDES) {
      const given = otherSide(side);
      associations[side][place] = score / sums[given][2 * words[2 * at + given] + Number(score < 0)];
    }
  });
  return { pairs, associations };
}

export function llrArrays({ pairs, associations }: LlrLexicon): Record<string, ModelArray> {
  return { 'llr.pairs': pairs.packed, 'llr.0': associations[0], 'llr.1': associations[1] };
}

export function llrLexiconOf({ parts: { arrays } }: Model): LlrLexicon | undefined {
  if (!arrays['llr.pairs']) return undefined;
  const associations = both((side) => arrays[`llr.${side}`] as Float32Array);
  return { pairs: new KeyPairs(arrays['llr.pairs'] as Int32Array), associations };
}
