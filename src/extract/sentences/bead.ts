import type { Span } from '../../records/document.js';

/** A run of source sentences and a run of target sentences, by their numbers. */
export interface Bead {
  source: Span;
  target: Span;
}

export interface ScoredBead extends Bead {
  /** The probability that the two runs translate each other. */
  score: number;
}

export interface WeighedBead extends Bead {
  /** The log-odds of that, on the bead's own evidence. */
  logit: number;
}

export function beadAt(source: number, target: number, sources = 1, targets = 1): Bead {
  return { source: { start: source, end: source + sources }, target: { start: target, end: target + targets } };
}

/** A bead that is counted from the start of two runs, as counted from the start of the documents. */
export function shifted({ source, target }: Bead, runs: Bead): Bead {
  return beadAt(runs.source.start + source.start, runs.target.start + target.start, sizeOf(source), sizeOf(target));
}

export function sizeOf({ start, end }: Span): number {
  return end - start;
}

export function overlaps(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

export function keyOf({ source, target }: Bead): string {
  return `${source.start}-${source.end} ${target.start}-${target.end}`;
}

/** The likeliest beads first, each sentence at most once; returned in source order. */
export function pickGreedily<T extends ScoredBead>(beads: readonly T[], threshold: number): T[] {
  const [sources, targets] = [new Set<number>(), new Set<number>()];
  const numbers = ({ start, end }: Span): number[] => Array.from({ length: end - start }, (_, at) => start + at);
  const picked: T[] = [];
  for (const bead of beads.filter(({ score }) => score >= threshold).sort((a, b) => b.score - a.score)) {
    const [rows, columns] = [numbers(bead.source), numbers(bead.target)];
    if (rows.some((row) => sources.has(row)) || columns.some((column) => targets.has(column))) continue;
    for (const row of rows) sources.add(row);
    for (const column of columns) targets.add(column);
    picked.push(bead);
  }
  return picked.sort((a, b) => a.source.start - b.source.start);
}
