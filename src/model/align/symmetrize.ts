/** Source and target token positions. */
export type Link = readonly [source: number, target: number];

/** For each token of each side, the position of its partner on the other side, or -1. */
export interface Directions {
  ofSource: ArrayLike<number>;
  ofTarget: ArrayLike<number>;
}

export function forwardLinks({ ofTarget }: Directions): Link[] {
  const links: Link[] = [];
  for (let j = 0; j < ofTarget.length; j++) if (ofTarget[j] >= 0) links.push([ofTarget[j], j]);
  return links;
}

export function backwardLinks({ ofSource }: Directions): Link[] {
  const links: Link[] = [];
  for (let i = 0; i < ofSource.length; i++) if (ofSource[i] >= 0) links.push([i, ofSource[i]]);
  return links;
}

export function intersection(directions: Directions): Link[] {
  return backwardLinks(directions).filter(([i, j]) => directions.ofTarget[j] === i);
}

export function union(directions: Directions): Link[] {
  return [...backwardLinks(directions), ...forwardLinks(directions).filter(([i, j]) => directions.ofSource[i] !== j)];
}

/**
 * Och and Ney (2003, section 4): from the intersection, add a link of the union if both its words are free, or if it
 * has a horizontal or vertical neighbour and no link then has both kinds.
 */
export function refined(directions: Directions): Link[] {
  const { ofSource, ofTarget } = directions;
  const width = ofTarget.length + 4;
  const grid = new Uint8Array((ofSource.length + 4) * width);
  const taken = [new Uint8Array(ofSource.length), new Uint8Array(ofTarget.length)];
  const cellOf = ([i, j]: Link): number => (i + 2) * width + j + 2;
  const beside = (cell: number, step: number): number => grid[cell - step] | grid[cell + step];
  const isCorner = (cell: number): number => grid[cell] & beside(cell, 1) & beside(cell, width);
  const links = intersection(directions);
  for (const link of links) grid[cellOf(link)] = taken[0][link[0]] = taken[1][link[1]] = 1;
  const others = union(directions).filter((link) => grid[cellOf(link)] === 0);
  for (let size = -1; size !== links.length;) {
    size = links.length;
    for (const link of others) {
      const cell = cellOf(link);
      const isFree = !taken[0][link[0]] && !taken[1][link[1]];
      if (grid[cell] || !(isFree || beside(cell, 1) || beside(cell, width))) continue;
      grid[cell] = 1;
      if (isCorner(cell) | isCorner(cell - 1) | isCorner(cell + 1) | isCorner(cell - width) | isCorner(cell + width)) {
        grid[cell] = 0;
      } else {
        taken[0][link[0]] = taken[1][link[1]] = 1;
        links.push(link);
      }
    }
  }
  return links;
}

export function formatLinks(links: readonly Link[]): string {
  return links
    .toSorted((a, b) => a[0] - b[0] || a[1] - b[1])
    .map(([i, j]) => `${i}-${j}`)
    .join(' ');
}
