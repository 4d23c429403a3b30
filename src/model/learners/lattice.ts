import { logAdd, withRoom } from '../arrays/numeric.js';

/** The part of an arc that scores nothing. */
export const NO_PART = -1;

/**
 * A graph of choices without cycles, from node 0 to its highest node. Each arc is scored by up to two parts, which arcs
 * may share. Add all the arcs into a node before any arc out of it.
 */
export class Lattice {
  private arcs = new Int32Array(256);
  private length = 0;
  private last = 0;

  addArc(from: number, to: number, part: number, secondPart = NO_PART): void {
    this.arcs = withRoom(this.arcs, this.length + 4);
    this.arcs[this.length++] = from;
    this.arcs[this.length++] = to;
    this.arcs[this.length++] = part;
    this.arcs[this.length++] = secondPart;
    this.last = Math.max(this.last, to);
  }

  /** The first parts of the arcs along the path with the greatest sum of `scores`. */
  bestPath(scores: ArrayLike<number>): number[] {
    const { arcs, length, last } = this;
    const best = new Float64Array(last + 1).fill(-Infinity);
    const cameBy = new Int32Array(last + 1);
    best[0] = 0;
    for (let at = 0; at < length; at += 4) {
      const score = best[arcs[at]] + this.scoreOf(at, scores);
      if (score > best[arcs[at + 1]]) [best[arcs[at + 1]], cameBy[arcs[at + 1]]] = [score, at];
    }
    const parts: number[] = [];
    for (let node = last; node > 0 && best[last] > -Infinity; node = arcs[cameBy[node]])
      if (arcs[cameBy[node] + 2] !== NO_PART) parts.push(arcs[cameBy[node] + 2]);
    return parts.reverse();
  }

  private scoreOf(at: number, scores: ArrayLike<number>): number {
    const { arcs } = this;
    return (arcs[at + 2] < 0 ? 0 : scores[arcs[at + 2]]) + (arcs[at + 3] < 0 ? 0 : scores[arcs[at + 3]]);
  }

  /** Forward-backward over log scores: each part's expected uses, and the log of the weight of all paths. */
  expect(scores: Float64Array): { uses: Float64Array; logTotal: number } {
    const { arcs, length, last } = this;
    const before = new Float64Array(last + 1).fill(-Infinity);
    const after = before.slice();
    before[0] = after[last] = 0;
    for (let at = 0; at < length; at += 4)
      before[arcs[at + 1]] = logAdd(before[arcs[at + 1]], before[arcs[at]] + this.scoreOf(at, scores));
    const logTotal = before[last];
    const uses = new Float64Array(scores.length);
    for (let at = length - 4; at >= 0 && logTotal > -Infinity; at -= 4) {
      const onward = this.scoreOf(at, scores) + after[arcs[at + 1]];
      after[arcs[at]] = logAdd(after[arcs[at]], onward);
      const logShare = before[arcs[at]] + onward - logTotal;
      if (logShare < -20) continue;
      const share = Math.exp(logShare);
      if (arcs[at + 2] >= 0) uses[arcs[at + 2]] += share;
      if (arcs[at + 3] >= 0) uses[arcs[at + 3]] += share;
    }
    return { uses, logTotal };
  }
}
