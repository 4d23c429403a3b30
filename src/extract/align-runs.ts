import type { Span } from '../records/document.js';
import type { Bitext } from './bitext.js';
import { beadAt, sizeOf, type WeighedBead } from './sentences/bead.js';
import { evidenceLogit, isMeasurable, lengthDeviation } from './sentences/evidence.js';

const SHAPES = [
  [1, 1],
  [1, 2],
  [2, 1],
  [2, 2],
  [1, 3],
  [3, 1],
];
/** How far from the diagonal a link may lie, in sentences. */
const BAND = 4;
/** Lengths further apart than this, in standard deviations, are not worth weighing. */
const MOST_DEVIATION = 3.5;

/**
 * Aligns two short runs of sentences that are believed to translate each other in order, such as two paragraphs. It is
 * Gale and Church's search (1993) with the classifier's log-odds, plus `prior`, in place of lengths alone.
 */
export function alignRuns(bitext: Bitext, source: Span, target: Span, prior: number): WeighedBead[] {
  const [rows, columns] = [sizeOf(source), sizeOf(target)];
  const band = BAND * Math.max(1, columns / rows);
  interface Path {
    gain: number;
    last?: WeighedBead;
    before?: Path;
  }
  const paths: Map<number, Path>[] = [];
  for (let i = 0; i <= rows; i++) {
    paths[i] = new Map();
    const diagonal = (i * columns) / rows;
    for (let j = Math.max(0, Math.floor(diagonal - band)); j <= Math.min(columns, diagonal + band); j++) {
      const [above, left] = [paths[i - 1]?.get(j), paths[i].get(j - 1)];
      let best: Path = (above && left && left.gain > above.gain ? left : (above ?? left)) ?? { gain: 0 };
      for (const [sources, targets] of SHAPES) {
        const before = paths[i - sources]?.get(j - targets);
        const bead = beadAt(source.start + i - sources, target.start + j - targets, sources, targets);
        if (!before || !isMeasurable(bitext, bead) || Math.abs(lengthDeviation(bitext, bead)) > MOST_DEVIATION)
          continue;
        const logit = evidenceLogit(bitext, bead);
        if (before.gain + logit + prior > best.gain)
          best = { gain: before.gain + logit + prior, last: { ...bead, logit }, before };
      }
      paths[i].set(j, best);
    }
  }
  const beads: WeighedBead[] = [];
  for (let path = paths[rows].get(columns); path?.last; path = path.before) beads.push(path.last);
  return beads.reverse();
}
