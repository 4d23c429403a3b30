import { directionsOf, wordPosteriors, type WordTable, wordTable } from '../../../model/align/align-words.js';
import {
  backwardLinks,
  forwardLinks,
  intersection,
  type Link,
  refined,
  union,
} from '../../../model/align/symmetrize.js';
import { dot, sigmoid } from '../../../model/arrays/numeric.js';
import { FeatureSet, featuresOfPart, type FeatureTable } from '../../../model/learners/weights.js';
import { type Both, both } from '../../../model/model.js';
import type { Count } from '../../../records/tally.js';
import type { Bitext } from '../../bitext.js';
import type { ExtractSettings } from '../../settings.js';
import { type Bead, pickGreedily, type ScoredBead } from '../bead.js';
import { defaultWeights } from '../default-weights.js';
import { filteredBeads, lengthRatio, type Overlap, wordOverlap } from './filter.js';

const ALIGNMENTS = { forward: forwardLinks, backward: backwardLinks, intersection, union, refined };
/** Ours: counts are in tens, so that one penalty suits every weight. */
const TEN = 10;
/** Ours: the least probability at which a word counts as translated. */
const LEAST_PROBABILITY = 0.05;

interface Alignment {
  lengths: Both<number>;
  /** Each side's words with no link, and the fertilities of both sides' words, the greatest first. */
  lone: number[];
  fertilities: number[];
  span: number;
  /** The geometric mean of its links' probabilities. */
  score: number;
}

type SentencePair = Overlap & { alignments: Record<string, Alignment> };

const ofAlignment: FeatureTable<Alignment> = {
  loneSource: ({ lone }) => lone[0] / TEN,
  loneTarget: ({ lone }) => lone[1] / TEN,
  loneSourceShare: ({ lone, lengths }) => lone[0] / lengths[0],
  loneTargetShare: ({ lone, lengths }) => lone[1] / lengths[1],
  fertility1: ({ fertilities }) => fertilities[0] / TEN,
  fertility2: ({ fertilities }) => fertilities[1] / TEN,
  fertility3: ({ fertilities }) => (fertilities[2] ?? 0) / TEN,
  span: ({ span }) => span / TEN,
  score: ({ score }) => score,
};

/** Munteanu, Fraser and Marcu (2004, 2.4). */
export const classifierWeights = new FeatureSet<SentencePair>(
  'classifier',
  Object.assign(
    {
      bias: () => 1,
      sourceLength: ({ words }) => words[0] / TEN,
      targetLength: ({ words }) => words[1] / TEN,
      lengthDifference: ({ words }) => Math.abs(words[0] - words[1]) / TEN,
      lengthRatio,
      sourceTranslated: ({ words, translated }) => translated[0] / Math.max(1, words[0]),
      targetTranslated: ({ words, translated }) => translated[1] / Math.max(1, words[1]),
    } satisfies FeatureTable<SentencePair>,
    ...Object.keys(ALIGNMENTS).map((name) =>
      featuresOfPart(ofAlignment, ({ alignments }: SentencePair) => alignments[name], `${name}.`),
    ),
  ),
  defaultWeights.classifier,
);

/** Ours: the paper allows "a few" unlinked words in a span. */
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

function alignmentOf(links: readonly Link[], { lengths, cells }: WordTable): Alignment {
  const fertilities = both((side) => new Array<number>(lengths[side]).fill(0));
  let logProduct = 0;
  for (const [i, j] of links) {
    fertilities[0][i]++;
    fertilities[1][j]++;
    logProduct += Math.log(Math.max(cells[0][i * lengths[1] + j], cells[1][j * lengths[0] + i]));
  }
  return {
    lengths,
    lone: fertilities.map((side) => side.filter((fertility) => fertility === 0).length),
    fertilities: fertilities.flat().sort((a, b) => b - a),
    span: longestContiguousSpan(links, lengths),
    score: links.length > 0 ? Math.exp(logProduct / links.length) : 0,
  };
}

export function classifierFeatures(bitext: Bitext, bead: Bead): number[] {
  const overlap = wordOverlap(bitext, bead, LEAST_PROBABILITY);
  const table = wordTable(bitext, bitext.tokensOf(0, bead.source), bitext.tokensOf(1, bead.target));
  const directions = directionsOf(wordPosteriors(bitext, table, 'model1'));
  const alignments = Object.entries(ALIGNMENTS).map(([name, combine]) => [
    name,
    alignmentOf(combine(directions), table),
  ]);
  return classifierWeights.valuesOf({ ...overlap, alignments: Object.fromEntries(alignments) });
}

/** The word-overlap filter, then a maximum entropy classifier that sees each sentence pair alone. */
export function classifier(bitext: Bitext, { filter, threshold }: ExtractSettings, count: Count): ScoredBead[] {
  const beads = filteredBeads(bitext, filter);
  count('candidates', beads.length);
  const weights = classifierWeights.of(bitext.model);
  const scored = beads.map((bead) => ({ ...bead, score: sigmoid(dot(weights, classifierFeatures(bitext, bead))) }));
  return pickGreedily(scored, threshold);
}
