import { directionsOf, wordPosteriors, type WordTable, wordTable } from '../../model/align/align-words.js';
import { backwardLinks, forwardLinks, intersection, type Link, refined, union } from '../../model/align/symmetrize.js';
import { both } from '../../model/model.js';
import { dot, sigmoid } from '../../model/numeric.js';
import { WeightSet } from '../../model/weights.js';
import type { Count } from '../../records/tally.js';
import type { Bitext } from '../bitext.js';
import type { ExtractSettings } from '../settings.js';
import { type Bead, pickGreedily, type ScoredBead } from './bead.js';
import { defaultWeights } from './default-weights.js';
import { filteredBeads, lengthRatio, wordOverlap } from './filter.js';

const ALIGNMENTS = { forward: forwardLinks, backward: backwardLinks, intersection, union, refined };
const OF_ALIGNMENT =
  'loneSource loneTarget loneSourceShare loneTargetShare fertility1 fertility2 fertility3 span score'.split(' ');

/** Munteanu, Fraser and Marcu (2004, 2.4). Counts are in tens, so that one penalty suits every weight. */
export const classifierWeights = new WeightSet(
  'classifier',
  [
    ...'bias sourceLength targetLength lengthDifference lengthRatio sourceTranslated targetTranslated'.split(' '),
    ...Object.keys(ALIGNMENTS).flatMap((name) => OF_ALIGNMENT.map((feature) => `${name}.${feature}`)),
  ],
  defaultWeights.classifier,
);

const LONE_SHARE_IN_SPAN = 0.25;

/** The longest source stretch whose links stay within one target stretch and it within them, with few unlinked words. */
export function longestContiguousSpan(links: readonly Link[], lengths: readonly number[]): number {
  const [lowest, highest] = [Infinity, -1].map((none) => lengths.map((length) => new Array<number>(length).fill(none)));
  for (const link of links) {
    link.forEach((at, side) => {
      lowest[side][at] = Math.min(lowest[side][at], link[1 - side]);
      highest[side][at] = Math.max(highest[side][at], link[1 - side]);
    });
  }
  let longest = 0;
  for (let start = 0; start + longest < lengths[0]; start++) {
    let [low, high, lone] = [Infinity, -1, 0];
    for (let end = start; end < lengths[0] && highest[0][start] >= 0; end++) {
      if (highest[0][end] < 0) lone++;
      [low, high] = [Math.min(low, lowest[0][end]), Math.max(high, highest[0][end])];
      if (highest[0][end] < 0 || end - start < longest || lone > LONE_SHARE_IN_SPAN * (end - start + 1)) continue;
      let [isClosed, loneTargets] = [true, 0];
      for (let j = low; j <= high && isClosed; j++) {
        if (highest[1][j] < 0) loneTargets++;
        else isClosed = lowest[1][j] >= start && highest[1][j] <= end;
      }
      if (isClosed && loneTargets <= LONE_SHARE_IN_SPAN * (high - low + 1)) longest = end - start + 1;
    }
  }
  return longest;
}

function alignmentFeatures(links: readonly Link[], { lengths, cells }: WordTable): number[] {
  const fertilities = both((side) => new Array<number>(lengths[side]).fill(0));
  let logProduct = 0;
  for (const [i, j] of links) {
    fertilities[0][i]++;
    fertilities[1][j]++;
    logProduct += Math.log(Math.max(cells[0][i * lengths[1] + j], cells[1][j * lengths[0] + i]));
  }
  const lone = fertilities.map((side) => side.filter((fertility) => fertility === 0).length);
  const [first, second, third = 0] = fertilities.flat().sort((a, b) => b - a);
  const counts = [first, second, third, longestContiguousSpan(links, lengths)].map((count) => count / 10);
  const score = links.length > 0 ? Math.exp(logProduct / links.length) : 0;
  return [lone[0] / 10, lone[1] / 10, lone[0] / lengths[0], lone[1] / lengths[1], ...counts, score];
}

export function classifierFeatures(bitext: Bitext, bead: Bead): number[] {
  const overlap = wordOverlap(bitext, bead, 0.05);
  const { words, translated } = overlap;
  const table = wordTable(bitext, bitext.tokensOf(0, bead.source), bitext.tokensOf(1, bead.target));
  const directions = directionsOf(wordPosteriors(bitext, table, 'model1'));
  return [
    1,
    ...[words[0], words[1], Math.abs(words[0] - words[1])].map((count) => count / 10),
    lengthRatio(overlap),
    ...both((side) => translated[side] / Math.max(1, words[side])),
    ...Object.values(ALIGNMENTS).flatMap((combine) => alignmentFeatures(combine(directions), table)),
  ];
}

/** The word-overlap filter, then a maximum entropy classifier that sees each sentence pair alone. */
export function classifier(bitext: Bitext, { filter, threshold }: ExtractSettings, count: Count): ScoredBead[] {
  const beads = filteredBeads(bitext, filter);
  count('candidates', beads.length);
  const weights = classifierWeights.of(bitext.model);
  const scored = beads.map((bead) => ({ ...bead, score: sigmoid(dot(weights, classifierFeatures(bitext, bead))) }));
  return pickGreedily(scored, threshold);
}
