import type { Tally } from '../../records/tally.js';
import { formatCounts } from './count-table.js';

/** The funnel from top to bottom: a count, or the drops of a step. */
const ROWS = [
  'dropped.read',
  'dropped.prepare',
  'documents',
  'dropped.pair',
  'document-pairs',
  'candidates',
  'dropped.extract',
  'sentences',
  'fragments',
  'dropped.clean',
  'dropped.judge',
  'dropped.dedup',
  'kept',
];

/** The first of these counts to be zero explains an empty result. */
const ADVICE: [counts: string[], advice: string][] = [
  [['documents'], 'No document in the wanted languages was read. Check the files and the language pair.'],
  [['document-pairs'], 'No two documents were paired. Check that both languages are there, or widen --window.'],
  [['sentences', 'fragments'], 'Documents were paired, but nothing in them was parallel. A larger seed finds more.'],
  [['kept'], 'Every mined pair was dropped. --skip-rules and --no-dedup switch those steps off.'],
];

function dropRows(tally: Tally, prefix: string): [number, string][] {
  return Object.entries(tally)
    .filter(([name, count]) => count > 0 && name.startsWith(`${prefix}.`))
    .sort(([nameA, a], [nameB, b]) => b - a || (nameA < nameB ? -1 : 1))
    .map(([name, count]) => [count, `  dropped by ${name.slice('dropped.'.length).replace('.', ': ')}`]);
}

/** What each step passed on and what it dropped, as lines for standard error; with advice if nothing was kept. */
export function formatFunnel(tally: Tally): string {
  const steps = Object.keys(tally).flatMap((name) => /^dropped\.[^.]+/.exec(name) ?? []);
  const names = [...new Set([...ROWS.slice(0, -1), ...steps]), 'kept'];
  const rows = names.flatMap((name): [number, string][] =>
    name.startsWith('dropped.') ? dropRows(tally, name) : [[tally[name] ?? 0, name.replace('-', ' ')]],
  );
  const advice = tally.kept ? undefined : ADVICE.find(([counts]) => counts.every((name) => !tally[name]))?.[1];
  return formatCounts(rows) + (advice ? `${advice}\n` : '');
}
