import { both } from '../../../model/model.js';
import type { Fragment, SpanPair, Unmined } from '../fragment.js';
import { generationOf } from './generation.js';
import { JointScores, LEAST_FRAGMENT, LONGEST_FRAGMENT } from './joint-scores.js';

/** The paper's. */
const BEAM = 10;
const MOST_LENGTH_RATIO = 2;

/** The likeliest segmentation, as its bilingual fragments, and the log of its gain over two monolingual sentences. */
export interface Segmentation {
  fragments: SpanPair[];
  logGain: number;
}

/**
 * δ[j, l] of the paper, with a beam for each total of words covered. A monolingual fragment is the same as its words one
 * at a time. With an infinite beam the search is exact, since the pruning is admissible.
 */
export function segment(scores: JointScores, beam = BEAM): Segmentation {
  const [rows, columns] = scores.generation.lengths;
  const width = columns + 1;
  const gains = new Float64Array((rows + 1) * width).fill(-Infinity);
  const cameFrom = new Int32Array(gains.length);
  const future = both((side) => scores.future[side].map(Math.log));
  const reach = (to: number, from: number, gain: number): void => {
    if (gain <= gains[to]) return;
    gains[to] = gain;
    cameFrom[to] = from;
  };
  gains[0] = 0;
  for (let covered = 0; covered < rows + columns; covered++) {
    const open: { i: number; k: number; promise: number }[] = [];
    for (let i = Math.max(0, covered - columns); i <= Math.min(rows, covered); i++) {
      const k = covered - i;
      // Each side's future bounds one of the two decompositions, and a fragment has the lesser of those.
      if (gains[i * width + k] > -Infinity)
        open.push({ i, k, promise: gains[i * width + k] + Math.min(future[0][i], future[1][k]) });
    }
    for (const { i, k } of open.sort((a, b) => b.promise - a.promise).slice(0, beam)) {
      const here = i * width + k;
      if (i < rows) reach(here + width, here, gains[here]);
      if (k < columns) reach(here + 1, here, gains[here]);
      for (let down = LEAST_FRAGMENT; down <= Math.min(LONGEST_FRAGMENT, rows - i); down++) {
        if (scores.bound(0, i, down) <= 1) continue;
        const widest = Math.min(LONGEST_FRAGMENT, columns - k, down * MOST_LENGTH_RATIO);
        for (let across = Math.max(LEAST_FRAGMENT, Math.ceil(down / MOST_LENGTH_RATIO)); across <= widest; across++) {
          if (scores.bound(1, k, across) <= 1) continue;
          const backward = scores.conditional(0, i, down, k, across);
          const gain = backward > 1 ? Math.min(backward, scores.conditional(1, k, across, i, down)) : 0;
          if (gain > 1) reach(here + down * width + across, here, gains[here] + Math.log(gain));
        }
      }
    }
  }
  const fragments: SpanPair[] = [];
  for (let to = gains.length - 1; to > 0; to = cameFrom[to]) {
    const source = { start: Math.floor(cameFrom[to] / width), end: Math.floor(to / width) };
    const target = { start: cameFrom[to] % width, end: to % width };
    if (source.end > source.start && target.end > target.start) fragments.unshift([source, target]);
  }
  return { fragments, logGain: gains[gains.length - 1] };
}

/** Model B of Quirk, Udupa and Menezes (2007, 2.2). Bilingual fragments that follow each other on both sides are output as one. */
export function joint(unmined: Unmined, sentences: SpanPair): Fragment[] {
  const joined: Fragment[] = [];
  for (const found of segment(new JointScores(generationOf(unmined, sentences))).fragments) {
    const spans = both((side) => ({
      start: sentences[side].start + found[side].start,
      end: sentences[side].start + found[side].end,
    }));
    const last = joined.at(-1)?.spans;
    if (last?.every(({ end }, side) => end === spans[side].start))
      last.forEach((span, side) => (span.end = spans[side].end));
    else joined.push({ spans });
  }
  return joined;
}
