import { hashText } from '../text/hash.js';

/**
 * A document's nearest neighbours: those that it found, and those that have found it since. Ids and scores stand in turn,
 * best first. An id is a hash, so that an edit of a neighbour takes its place.
 */
export type Neighbours = readonly number[];

interface Named {
  id: string;
}

/** How many neighbours a margin is taken over, besides the partner. */
const K = 4;
const LENGTH = 2 * (K + 1);

const idOf = ({ id }: Named): number => hashText(id);

function without(neighbours: Neighbours, id: number): number[] {
  return neighbours.filter((_, at) => neighbours[at & ~1] !== id);
}

export function nearestIn(ranking: readonly { held: Named; score: number }[]): Neighbours {
  const neighbours: number[] = [];
  for (const { held, score } of ranking) neighbours.push(idOf(held), score);
  return neighbours.slice(0, LENGTH);
}

/** The very same list, if the document is not near enough. */
export function withNeighbour(neighbours: Neighbours, held: Named, score: number): Neighbours {
  const id = idOf(held);
  const others = without(neighbours, id);
  let at = 0;
  while (others[at + 1] >= score) at += 2;
  if (at >= LENGTH) return neighbours;
  others.splice(at, 0, id, score);
  return others.slice(0, LENGTH);
}

/** What a pair's score is held against: the best and the mean score of a document's other neighbours. */
export function marginOf(neighbours: Neighbours, partner: Named): { best: number; mean: number } {
  const scores = without(neighbours, idOf(partner)).filter((_, at) => at % 2 === 1 && at < 2 * K);
  return { best: scores[0] ?? 0, mean: scores.reduce((sum, score) => sum + score, 0) / K };
}
