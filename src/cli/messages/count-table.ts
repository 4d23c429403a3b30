import { formatCount } from '../../text/format-count.js';

/** Counts and what they count, one on each line, with the numbers flush right. */
export function formatCounts(rows: readonly (readonly [count: number, label: string])[]): string {
  const width = Math.max(...rows.map(([count]) => formatCount(count).length));
  return rows.map(([count, label]) => `${formatCount(count).padStart(width + 2)}  ${label}\n`).join('');
}
