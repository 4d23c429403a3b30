import type { Both } from '../../model/model.js';

export interface StructureAlignment {
  /** The chunks that stand in the same place, by their numbers. */
  chunks: [source: number, target: number][];
  /** How many tags found their like. */
  matchedTags: number;
}

/** The table is a band about the diagonal of at most this many cells, so a page of any length takes bounded memory. */
const MOST_CELLS = 4_000_000;
const LEAST_WIDTH = 64;
export const TAG_GAIN = 0.25;
const [UP, LEFT, BOTH] = [0, 1, 2];

/**
 * Aligns two linearised pages so that the most items match (Smith 2013, 3.1.1). An item below zero is a tag; any other
 * is a chunk's number. Tags cannot tell which of ten paragraphs is the missing one, so `chunkGain` weighs their text.
 */
export function alignStructure(
  [source, target]: Both<Int32Array>,
  chunkGain: (source: number, target: number) => number,
): StructureAlignment {
  const [rows, columns] = [source.length, target.length];
  const width = Math.min(columns + 1, Math.max(LEAST_WIDTH, Math.floor(MOST_CELLS / (rows + 1))));
  const firstOf = (i: number): number =>
    Math.max(0, Math.min(columns + 1 - width, Math.round((i * columns) / rows - width / 2)));
  const moves = new Uint8Array((rows + 1) * width);
  // A cell to the right of the band keeps an earlier row's score, which is that of a valid path.
  const scores = new Float32Array(columns + 1);
  for (let i = 1; i <= rows; i++) {
    const first = firstOf(i);
    const item = source[i - 1];
    let diagonal = scores[Math.max(0, first - 1)];
    for (let j = Math.max(1, first); j < first + width; j++) {
      const other = target[j - 1];
      const gain = item < 0 || other < 0 ? (item === other ? TAG_GAIN : -1) : chunkGain(item, other);
      const [above, left, matched] = [scores[j], scores[j - 1], diagonal + gain];
      const move = gain > 0 && matched >= above && matched >= left ? BOTH : above >= left ? UP : LEFT;
      diagonal = above;
      scores[j] = move === BOTH ? matched : Math.max(above, left);
      moves[i * width + j - first] = move;
    }
  }
  const alignment: StructureAlignment = { chunks: [], matchedTags: 0 };
  for (let i = rows, j = columns; i > 0 && j > 0;) {
    const column = j - firstOf(i);
    const move = column < 0 ? UP : column >= width ? LEFT : moves[i * width + column];
    if (move === BOTH && source[i - 1] < 0) alignment.matchedTags++;
    else if (move === BOTH) alignment.chunks.push([source[i - 1], target[j - 1]]);
    if (move !== LEFT) i--;
    if (move !== UP) j--;
  }
  alignment.chunks.reverse();
  return alignment;
}
