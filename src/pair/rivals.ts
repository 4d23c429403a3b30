import { entriesUnder, type Journal } from '../records/journal.js';
import { hashText } from '../text/hash.js';
import type { Candidate, Held } from './window.js';

/** A candidate partner, by the hash of its id, so that an edit of it takes its place. */
type Rival = readonly [id: number, score: number];

/** How many of a document's other candidates make up its field. */
const FIELD = 4;

const idOf = ({ id }: Held): number => hashText(id);

const flatten = (list: readonly Rival[]): number[] => ([] as number[]).concat(...list);

export function rivalsAmong(ranking: readonly Candidate[]): Rival[] {
  return ranking.slice(0, FIELD + 1).map(({ held, score }) => [idOf(held), score]);
}

/** The best score of a document's candidates but `partner`, and the mean of the best few. */
export function fieldOf(rivals: readonly Rival[], partner: Held): { best: number; field: number } {
  const id = idOf(partner);
  const scores = rivals
    .filter((rival) => rival[0] !== id)
    .map((rival) => rival[1])
    .slice(0, FIELD);
  return { best: scores[0] ?? 0, field: scores.reduce((sum, score) => sum + score, 0) / FIELD };
}

/**
 * The best candidates of each document that has chosen: those that it found then, and those that have found it since. The
 * score is the same from either side, so this spares a second search for every partner, which was half of pairing's work.
 */
export class Rivals {
  /** By sequence number: ids and scores in turn, best first. Flat, they take a quarter of the memory. */
  private readonly lists = new Map<number, readonly number[]>();

  constructor(private readonly journal: Journal) {}

  /** Nothing for a document that still waits, or that an earlier release ranked. */
  of({ sequence }: Held): readonly Rival[] | undefined {
    const flat = this.lists.get(sequence);
    return flat && Array.from({ length: flat.length / 2 }, (_, at): Rival => [flat[2 * at], flat[2 * at + 1]]);
  }

  note(held: Held, ranking: readonly Candidate[]): void {
    this.keep(held, rivalsAmong(ranking));
    const id = idOf(held);
    for (const { held: other, score } of ranking) {
      const list = this.of(other)?.filter((rival) => rival[0] !== id);
      if (!list || score <= list[FIELD]?.[1]) continue;
      this.keep(other, [...list, [id, score] as const].sort((a, b) => b[1] - a[1]).slice(0, FIELD + 1));
    }
  }

  forget({ sequence }: Held): void {
    if (this.lists.delete(sequence)) this.journal.delete(`rivals/${sequence}`);
  }

  restore(entries: readonly (readonly [string, unknown])[]): void {
    for (const [sequence, list] of entriesUnder('rivals', entries))
      this.lists.set(Number(sequence), flatten(list as Rival[]));
  }

  private keep({ sequence }: Held, list: readonly Rival[]): void {
    this.lists.set(sequence, flatten(list));
    this.journal.put(`rivals/${sequence}`, list);
  }
}
