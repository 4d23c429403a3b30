import { NO_PART } from '../model/learners/lattice.js';
import type { Span } from '../records/document.js';
import type { Bitext } from './bitext.js';
import { evidenceLogit, isMeasurable, lengthDeviation } from './sentences/auto/evidence.js';
import { bandAlongDiagonal, bandLattice, type Shape } from './sentences/band.js';
import { type Bead, shifted, sizeOf, type WeighedBead } from './sentences/bead.js';

const SHAPES: Shape[] = [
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
  const sizes = [sizeOf(source), sizeOf(target)] as const;
  if (sizes.includes(0)) return [];
  const beads: WeighedBead[] = [];
  const match = (within: Bead): number | undefined => {
    const bead = shifted(within, { source, target });
    if (!isMeasurable(bitext, bead) || Math.abs(lengthDeviation(bitext, bead)) > MOST_DEVIATION) return undefined;
    return beads.push({ ...bead, logit: evidenceLogit(bitext, bead) }) - 1;
  };
  const band = bandAlongDiagonal(sizes, BAND * Math.max(1, sizes[1] / sizes[0]));
  const lattice = bandLattice(band, SHAPES, { match, skip: () => NO_PART });
  return lattice.bestPath(beads.map(({ logit }) => logit + prior)).map((part) => beads[part]);
}
