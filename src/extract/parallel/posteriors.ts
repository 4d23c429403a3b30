import { logAdd } from '../../model/arrays/numeric.js';
import type { Band } from '../sentences/band.js';
import { beadAt, type ScoredBead } from '../sentences/bead.js';
import { KINDS, LINK, SHAPES, SKIP_SOURCE, SKIP_TARGET, type Steps } from './steps.js';

/**
 * The log score of a link from these sentences on, or -Infinity. It is asked in the order of the source, and told how
 * many nats the paths to its start lag behind the best that have come as far.
 */
export type LinkScore = (source: number, target: number, shape: number, lag: number) => number;

/** Numbers the cells of a band; -1 outside it. */
function numbering({ low, high }: Band): { size: number; nodeAt(i: number, j: number): number } {
  const firsts = new Int32Array(low.length + 1);
  low.forEach((least, i) => (firsts[i + 1] = firsts[i] + high[i] - least + 1));
  return {
    size: firsts[low.length],
    nodeAt: (i, j) => (i < low.length && j >= low[i] && j <= high[i] ? firsts[i] + j - low[i] : -1),
  };
}

const LEAST_POSTERIOR = 0.001;

/** The posterior of every link that is not hopeless, by forward-backward; the last source sentences first. */
export function linkPosteriors(band: Band, { turns, skips }: Steps, scoreOf: LinkScore): ScoredBead[] {
  const { low, high } = band;
  const { size, nodeAt } = numbering(band);
  /** By node and the kind of step that reached it. */
  const forward = new Float64Array(KINDS * size).fill(-Infinity);
  const backward = new Float64Array(KINDS * size).fill(-Infinity);
  const leaving = (node: number, next: number): number => {
    let sum = -Infinity;
    for (let kind = 0; kind < KINDS; kind++)
      sum = logAdd(sum, forward[KINDS * node + kind] + turns[KINDS * kind + next]);
    return sum;
  };
  const reach = (node: number, kind: number, score: number): void => {
    if (node >= 0) forward[KINDS * node + kind] = logAdd(forward[KINDS * node + kind], score);
  };
  const arcShapes: number[] = [];
  const arcScores: number[] = [];
  const firstArcs = new Int32Array(size + 1);

  forward[LINK] = 0;
  for (let i = 0, node = 0; i < low.length; i++) {
    let best = -Infinity;
    for (let at = KINDS * node; at < KINDS * (node + high[i] - low[i] + 1); at++) best = Math.max(best, forward[at]);
    for (let j = low[i]; j <= high[i]; j++, firstArcs[++node] = arcShapes.length) {
      reach(nodeAt(i + 1, j), SKIP_SOURCE, leaving(node, SKIP_SOURCE) + skips[0].score(i));
      reach(nodeAt(i, j + 1), SKIP_TARGET, leaving(node, SKIP_TARGET) + skips[1].score(j));
      const before = leaving(node, LINK);
      for (let shape = 0; shape < SHAPES.length; shape++) {
        const to = nodeAt(i + SHAPES[shape][0], j + SHAPES[shape][1]);
        const score = to < 0 ? -Infinity : scoreOf(i, j, shape, best - before);
        if (score === -Infinity) continue;
        reach(to, LINK, before + score);
        arcShapes.push(shape);
        arcScores.push(score);
      }
    }
  }

  const total = leaving(size - 1, LINK);
  const links: ScoredBead[] = [];
  const onward = (node: number, kind: number): number => (node < 0 ? -Infinity : backward[KINDS * node + kind]);
  for (let i = low.length - 1, node = size - 1; i >= 0; i--) {
    for (let j = high[i]; j >= low[i]; j--, node--) {
      const before = leaving(node, LINK) - total;
      const after = [
        node === size - 1 ? 0 : -Infinity,
        onward(nodeAt(i + 1, j), SKIP_SOURCE) + skips[0].score(i),
        onward(nodeAt(i, j + 1), SKIP_TARGET) + skips[1].score(j),
      ];
      for (let arc = firstArcs[node]; arc < firstArcs[node + 1]; arc++) {
        const [down, across] = SHAPES[arcShapes[arc]];
        const rest = arcScores[arc] + onward(nodeAt(i + down, j + across), LINK);
        after[LINK] = logAdd(after[LINK], rest);
        const score = Math.exp(before + rest);
        if (score >= LEAST_POSTERIOR) links.push({ ...beadAt(i, j, down, across), score: Math.min(1, score) });
      }
      for (let kind = 0; kind < KINDS; kind++) {
        backward[KINDS * node + kind] = after.reduce(
          (sum, rest, next) => logAdd(sum, rest + turns[KINDS * kind + next]),
          -Infinity,
        );
      }
    }
  }
  return links;
}
