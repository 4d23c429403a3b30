import { OPTED_OUT } from '../../records/pairs.js';
import { countsUnder, type Tally } from '../../records/tally.js';
import { counted, overflowNote } from '../status/words.js';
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
  'passages',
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

const MOST_SITES = 10;

function siteRows(tally: Tally): [number, string][] {
  const sites = countsUnder(OPTED_OUT, tally);
  const rest = sites.splice(MOST_SITES);
  if (rest.length > 0)
    sites.push([counted(rest.length, 'other site'), rest.reduce((sum, [, count]) => sum + count, 0)]);
  return sites.map(([site, count]) => [count, `    ${site}`]);
}

function dropRows(tally: Tally, prefix: string): [number, string][] {
  return countsUnder(prefix, tally).flatMap(([reason, count]): [number, string][] => [
    [count, `  dropped by ${prefix.slice('dropped.'.length)}: ${reason}`],
    ...(reason === OPTED_OUT && prefix === 'dropped.prepare' ? siteRows(tally) : []),
  ]);
}

/** The line that follows a summary in which pairs were dropped as garbled. */
export const garbledAdvice = (tally: Tally): string =>
  tally['dropped.clean.garbled']
    ? 'Some text was garbled. If a file is not in UTF-8, name its encoding, as in --encoding windows-1252.\n'
    : '';

/** What each step passed on and what it dropped, as lines for standard error; with advice if nothing was kept. */
export function formatFunnel(tally: Tally): string {
  const steps = Object.keys(tally).flatMap((name) => /^dropped\.[^.]+/.exec(name) ?? []);
  const names = [
    ...new Set([...ROWS.slice(0, -1).filter((name) => name !== 'passages' || name in tally), ...steps]),
    'kept',
  ];
  const rows = names.flatMap((name): [number, string][] =>
    name.startsWith('dropped.') ? dropRows(tally, name) : [[tally[name] ?? 0, name.replace('-', ' ')]],
  );
  const advice = tally.kept ? undefined : ADVICE.find(([counts]) => counts.every((name) => !tally[name]))?.[1];
  const overflow = overflowNote(tally['evicted-early']);
  return (overflow ? `${overflow}\n` : '') + formatCounts(rows) + (advice ? `${advice}\n` : '') + garbledAdvice(tally);
}
