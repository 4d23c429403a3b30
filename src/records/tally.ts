import type { MinedPair } from './pairs.js';

/**
 * Counts what a step saw or dropped, by name: `candidates`, `dropped.late`. A step that drops a pair also offers it,
 * as a function, so that it is only made for a listener that will show it.
 */
export type Count = (name: string, amount?: number, dropped?: () => MinedPair) => void;

export const noCount: Count = () => {};

/** Named counts as plain data, so that they cross threads. */
export type Tally = Record<string, number>;

/** The counts whose names start with `prefix` and a dot, without those, the largest first. */
export function countsUnder(prefix: string, tally: Tally): [name: string, count: number][] {
  return Object.entries(tally)
    .filter(([name, count]) => count > 0 && name.startsWith(`${prefix}.`))
    .sort(([nameA, a], [nameB, b]) => b - a || (nameA < nameB ? -1 : 1))
    .map(([name, count]) => [name.slice(prefix.length + 1), count]);
}

export function countInto(tally: Tally): Count {
  return (name, amount = 1) => {
    tally[name] = (tally[name] ?? 0) + amount;
  };
}

/** What a language pair's own tasks, such as `pair.es-en` and `dedup.es-en`, have given. */
export function yieldOf(
  languages: string,
  tasks: readonly { name: string; tally?: Tally }[],
): { documentPairs: number; kept: number } {
  const own = tasks.filter(({ name }) => /^(pair|dedup)\./.test(name) && name.split('.')[1] === languages);
  const sumOf = (what: string): number => own.reduce((sum, { tally }) => sum + (tally?.[what] ?? 0), 0);
  return { documentPairs: sumOf('document-pairs'), kept: sumOf('kept') };
}
