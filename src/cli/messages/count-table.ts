import { formatCount } from '../../text/format-count.js';

/** Counts and what they count, one on each line, with the numbers flush right. */
export function formatCounts(rows: readonly (readonly [count: number, label: string])[]): string {
  const width = Math.max(...rows.map(([count]) => formatCount(count).length));
  return rows.map(([count, label]) => `${formatCount(count).padStart(width + 2)}  ${label}\n`).join('');
}

/** Columns as wide as their cells; those in `numeric` are set to the right. */
export function table(rows: string[][], numeric: number[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    numeric.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}
