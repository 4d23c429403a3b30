import type { Report, SourceReport } from '../../pipeline/status/report.js';
import { formatCount } from '../../text/format-count.js';
import { table } from '../messages/count-table.js';
import { languagePairLines, passedOverLines } from '../messages/language-pairs.js';
import { suspectLines } from '../messages/suspected-sites.js';
import type { Problem } from './problems.js';
import { ageMs, ago, counted, someOf, span } from './words.js';

const MOST = { sourceLines: 12, languages: 6, drops: 6, deadLetters: 3, reasonChars: 100, suspects: 4 };
const WORST_FIRST: SourceReport['state'][] = ['failing', 'degraded', 'untried', 'ok'];

function stageLines(report: Report): string[] {
  const rows = report.stages.map(({ name, running, lag, lastProgressAt }) => {
    return [name, running === null ? '?' : running ? 'yes' : 'no', formatCount(lag), ago(report, lastProgressAt)];
  });
  return table([['stage', 'running', 'lag', 'last progress'], ...rows], [2]);
}

function countLines(report: Report): string[] {
  const { documents, pairs, drops, deadLetters } = report;
  const listed = (counts: Record<string, number>, most: number): string =>
    someOf(
      Object.entries(counts).map(([name, count]) => `${name} ${formatCount(count)}`),
      most,
    );
  const languages = listed(
    { ...documents.byLanguage, ...(documents.uncounted > 0 && { uncounted: documents.uncounted }) },
    MOST.languages,
  );
  const mined = `${counted(pairs.sentences, 'sentence')} and ${counted(pairs.fragments, 'fragment')}`;
  const rows = [
    ['documents', formatCount(documents.total), languages],
    ...(documents.summariesOnly > 0
      ? [['', formatCount(documents.summariesOnly), "with only their feed's summary"]]
      : []),
    ['document pairs', formatCount(pairs.documentPairs), ''],
    [
      'pairs',
      formatCount(pairs.kept),
      `kept of ${mined}${pairs.lastAt ? `; the last ${ago(report, pairs.lastAt)}` : ''}`,
    ],
    ...(pairs.retractedPosts > 0 ? [['retracted', formatCount(pairs.retractedPosts), 'deleted posts']] : []),
    ['drops', formatCount(Object.values(drops).reduce((sum, count) => sum + count, 0)), listed(drops, MOST.drops)],
    ...(drops['prepare.opted-out']
      ? [['opted out', formatCount(drops['prepare.opted-out']), listed(report.optedOut, MOST.drops)]]
      : []),
    ['dead letters', formatCount(deadLetters.total), deadLetters.isPartial ? 'among the latest' : ''],
    ...deadLetters.byReason
      .slice(0, MOST.deadLetters)
      .map(({ stage, reason, count }) => ['', formatCount(count), `${stage}: ${reason.slice(0, MOST.reasonChars)}`]),
  ];
  const more = deadLetters.byReason.length - MOST.deadLetters;
  if (more > 0) rows.push(['', '', `and ${counted(more, 'other reason')}`]);
  return table(rows, [1]);
}

function languageLines({ languagePairs, models, passedOver }: Report): string[] {
  const rows = languagePairs.map((row, at) => {
    const { id, base, pinned, windowDocuments } = models[at];
    const facts = [
      id,
      id !== base && `learnt on ${base}`,
      pinned && 'pinned',
      `${counted(windowDocuments, 'document')} in its window`,
    ];
    return { ...row, model: facts.filter(Boolean).join(', ') };
  });
  return [...languagePairLines(rows), ...passedOverLines(passedOver)];
}

function sourceLines(report: Report): string[] {
  const sources = report.sources.toSorted((a, b) => WORST_FIRST.indexOf(a.state) - WORST_FIRST.indexOf(b.state));
  let room = MOST.sourceLines;
  const shown = sources.filter(({ lastError }) => (room -= lastError ? 2 : 1) >= 0);
  const rows = shown.map(({ name, state, items, lists, waiting, lastItemAt, lastSuccessAt, nextTryAt }) => {
    const dueInMs = -ageMs(report, nextTryAt);
    const next = !nextTryAt ? '' : dueInMs > 0 ? `in ${span(dueInMs)}` : 'due';
    const note = lists !== null ? ` (lists ${lists})` : waiting > 0 ? ` (${formatCount(waiting)} waiting)` : '';
    if (state === 'untried') return ['no record', '', '', '', '', name];
    return [
      state,
      ...(lists !== null ? ['', ''] : [formatCount(items), ago(report, lastItemAt)]),
      ago(report, lastSuccessAt),
      next,
      name + note,
    ];
  });
  const [head, ...lines] = table([['state', 'items', 'last item', 'last success', 'next try', 'source'], ...rows], [1]);
  const more = sources.slice(shown.length);
  const rest = WORST_FIRST.map((state) => `${more.filter((source) => source.state === state).length} ${state}`).filter(
    (part) => !part.startsWith('0'),
  );
  return [
    head,
    ...shown.flatMap(({ lastError }, row) => [
      lines[row],
      ...(lastError ? [`    last error ${ago(report, lastError.at)}: ${lastError.message}`] : []),
    ]),
    ...(more.length > 0 ? [`and ${rest.join(', ')}; --json lists them all`] : []),
  ];
}

/** What is wrong comes first. Reasons may quote users' records, so no control character reaches the terminal. */
export function formatScreen(log: string, report: Report, problems: Problem[], cause: string | null): string {
  const state =
    report.running === null ? 'the log does not say whether run is up' : report.running ? 'run is up' : 'run is not up';
  const findings = [
    ...(cause ? [`Nothing is being mined. ${cause}`] : []),
    ...problems.filter(({ message }) => message !== cause).map(({ message }) => `! ${message}`),
  ];
  const parts = [
    [`${log}: ${state}.`, ...(findings.length > 0 ? findings : ['Nothing is wrong.'])],
    stageLines(report),
    countLines(report),
    ...[languageLines(report)].filter((lines) => lines.length > 0),
    ...(report.sources.length > 0 ? [sourceLines(report)] : []),
    ...(report.suspectedSites.length > 0 ? [suspectLines(report.suspectedSites, MOST.suspects)] : []),
  ];
  return parts.map((lines) => lines.map((line) => `${line.replace(/\p{Cc}/gu, ' ')}\n`).join('')).join('\n');
}
