import { clamp } from '../../model/arrays/numeric.js';
import { Lattice, NO_PART } from '../../model/learners/lattice.js';
import type { Both, Side } from '../../model/model.js';
import { type Bead, beadAt } from './bead.js';

/** For each number of source sentences done, the least and most target sentences done. Both rise. */
export interface Band {
  low: Int32Array;
  high: Int32Array;
}

export type Shape = readonly [sources: number, targets: number];

/** The parts that score each step. A bead with none is ruled out. */
export interface StepParts {
  match(bead: Bead): number | undefined;
  skip(side: Side, sentence: number): number;
  /** For a first-order model: the part for a step that follows a match. */
  afterMatch?: number;
}

/** The longest chain of beads that rises on both sides; they must be in source order and not overlap. */
export function risingChain<T extends Bead>(beads: readonly T[]): T[] {
  const ends: number[] = [];
  const before = beads.map(({ target }, index) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (beads[ends[middle]].target.start < target.start) low = middle + 1;
      else high = middle;
    }
    ends[low] = index;
    return low > 0 ? ends[low - 1] : -1;
  });
  const chain: T[] = [];
  for (let at = ends.at(-1) ?? -1; at >= 0; at = before[at]) chain.push(beads[at]);
  return chain.reverse();
}

/** The stretches before, between and after the beads of a chain. */
export function gapsOf(sizes: Both<number>, chain: readonly Bead[]): Bead[] {
  return [...chain, beadAt(sizes[0], sizes[1])].map(({ source, target }, at) => ({
    source: { start: chain[at - 1]?.source.end ?? 0, end: source.start },
    target: { start: chain[at - 1]?.target.end ?? 0, end: target.start },
  }));
}

/** Within `margin` of the anchors, and within `reach` of the straight line through each gap between them. */
export function bandAround(sizes: Both<number>, anchors: readonly Bead[], margin: number, reach: number): Band {
  const low = new Int32Array(sizes[0] + 1).fill(sizes[1]);
  const high = new Int32Array(sizes[0] + 1);
  for (const { source, target } of [...anchors, ...gapsOf(sizes, anchors)]) {
    const slope = (target.end - target.start) / Math.max(1, source.end - source.start);
    for (let i = source.start; i <= source.end; i++) {
      const along = target.start + (i - source.start) * slope;
      low[i] = Math.min(low[i], Math.max(0, Math.max(target.start, Math.floor(along - slope - reach)) - margin));
      high[i] = Math.max(high[i], Math.min(sizes[1], Math.min(target.end, Math.ceil(along + slope + reach)) + margin));
    }
  }
  return { low, high };
}

export function bandAlongDiagonal([rows, columns]: Both<number>, reach: number): Band {
  const edge = (off: number): Int32Array =>
    Int32Array.from({ length: rows + 1 }, (_, i) => clamp(Math.floor((i * columns) / rows + off), 0, columns));
  return { low: edge(-reach), high: edge(reach) };
}

/** Smith's skip-and-match automaton (2013, 4.4.2) inside a band, with arcs for larger beads. */
export function bandLattice({ low, high }: Band, shapes: readonly Shape[], steps: StepParts): Lattice {
  const states = steps.afterMatch === undefined ? 1 : 2;
  const firsts = [0];
  low.forEach((least, i) => firsts.push(firsts[i] + high[i] - least + 1));
  const nodeAt = (i: number, j: number): number =>
    j >= low[i] && j <= high[i] ? states * (firsts[i] + j - low[i]) : -1;
  const lattice = new Lattice();
  for (let i = 0; i < low.length; i++) {
    for (let j = low[i]; j <= high[i]; j++) {
      const from = nodeAt(i, j);
      const step = (to: number, part: number | undefined, isMatch: boolean): void => {
        if (part === undefined) return;
        lattice.addArc(from, isMatch ? to + states - 1 : to, part);
        if (states === 2) lattice.addArc(from + 1, isMatch ? to + 1 : to, part, isMatch ? steps.afterMatch : NO_PART);
      };
      if (nodeAt(i + 1, j) >= 0) step(nodeAt(i + 1, j), steps.skip(0, i), false);
      if (nodeAt(i, j + 1) >= 0) step(nodeAt(i, j + 1), steps.skip(1, j), false);
      for (const [down, across] of shapes) {
        const to = nodeAt(i + down, j + across);
        if (to >= 0) step(to, steps.match(beadAt(i, j, down, across)), true);
      }
    }
  }
  const end = states * firsts[low.length];
  for (let state = 1; state <= states; state++) lattice.addArc(end - state, end, NO_PART);
  return lattice;
}

/** For models with no weights to learn: the posterior of each bead that `logScoreOf` allows. */
export function alignInBand(
  band: Band,
  shapes: readonly Shape[],
  logScoreOf: (bead: Bead) => number | undefined,
  logSkip: number,
): (Bead & { score: number })[] {
  const places: number[] = [];
  const scores = [logSkip];
  const match = (bead: Bead): number | undefined => {
    const score = logScoreOf(bead);
    if (score === undefined) return undefined;
    places.push(
      bead.source.start,
      bead.target.start,
      bead.source.end - bead.source.start,
      bead.target.end - bead.target.start,
    );
    return scores.push(score) - 1;
  };
  const { uses } = bandLattice(band, shapes, { match, skip: () => 0 }).expect(Float64Array.from(scores));
  const beads: (Bead & { score: number })[] = [];
  for (let part = 1, at = 0; part < uses.length; part++, at += 4) {
    if (uses[part] > 1e-3)
      beads.push({
        ...beadAt(places[at], places[at + 1], places[at + 2], places[at + 3]),
        score: Math.min(1, uses[part]),
      });
  }
  return beads;
}
