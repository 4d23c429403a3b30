import { refined } from '../align/symmetrize.js';
import { type Both, both, SIDES } from '../model.js';
import { NONE } from '../ngram/number-grams.js';
import type { NumberedText } from '../ngram/numbered-text.js';

/** What the tables for fragments need of one side of an aligned seed. */
export interface LinkedSide {
  forms: string[];
  words: Int32Array;
  offsets: Int32Array;
  /** Each token's partner, counted from the start of the other sentence, or -1. */
  partners: Int8Array;
}

/** Some pairs of a seed, with symmetrised word links. */
export interface LinkedSample {
  texts: Both<NumberedText>;
  /** Source and target places in `texts`, in turn. */
  links: Int32Array;
}

/** One side of the chosen pairs. */
export function selectText({ forms, words, offsets }: LinkedSide, pairs: readonly number[]): NumberedText {
  const text = new Int32Array(pairs.reduce((sum, n) => sum + offsets[n + 1] - offsets[n] + 1, 0));
  let length = 0;
  for (const n of pairs) {
    for (let at = offsets[n]; at < offsets[n + 1]; at++) text[length++] = words[at];
    text[length++] = NONE;
  }
  return { forms, words: text };
}

/** The chosen pairs, with the two directions joined by the refined heuristic of Och and Ney (2003). */
export function selectLinked(sides: Both<LinkedSide>, pairs: readonly number[]): LinkedSample {
  const texts = both((side) => selectText(sides[side], pairs));
  const links = new Int32Array(2 * (texts[0].words.length + texts[1].words.length));
  const firsts = [0, 0];
  let length = 0;
  for (const n of pairs) {
    const [ofSource, ofTarget] = sides.map(({ partners, offsets }) => partners.subarray(offsets[n], offsets[n + 1]));
    const isWordPair = ofSource.length === 1 && ofTarget.length === 1;
    for (const link of isWordPair ? [[0, 0]] : refined({ ofSource, ofTarget })) {
      for (const side of SIDES) links[length++] = firsts[side] + link[side];
    }
    firsts[0] += ofSource.length + 1;
    firsts[1] += ofTarget.length + 1;
  }
  return { texts, links: links.subarray(0, length) };
}
