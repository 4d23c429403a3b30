import { logAdd, withRoom } from './numeric.js';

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

  /** Forward-backward over log scores: each part's expected uses, and the log of the weight of all paths. */
  expect(scores: Float64Array): { uses: Float64Array; logTotal: number } {
    const { arcs, length, last } = this;
    const scoreOf = (at: number): number =>
      (arcs[at + 2] < 0 ? 0 : scores[arcs[at + 2]]) + (arcs[at + 3] < 0 ? 0 : scores[arcs[at + 3]]);
    const before = new Float64Array(last + 1).fill(-Infinity);
    const after = before.slice();
    before[0] = after[last] = 0;
    for (let at = 0; at < length; at += 4)
      before[arcs[at + 1]] = logAdd(before[arcs[at + 1]], before[arcs[at]] + scoreOf(at));
    const logTotal = before[last];
    const uses = new Float64Array(scores.length);
    for (let at = length - 4; at >= 0 && logTotal > -Infinity; at -= 4) {
      const onward = scoreOf(at) + after[arcs[at + 1]];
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
