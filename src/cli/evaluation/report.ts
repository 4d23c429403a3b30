import type { GoldReport } from '../../eval/comparison.js';
import type { CoverageFigures } from '../../eval/coverage.js';
import { formatCount, percent } from '../../text/format-count.js';

export interface EvaluationReport {
  gold?: GoldReport;
  coverage?: { before: CoverageFigures; after: CoverageFigures };
}

function table(rows: string[][]): string {
  const width = Math.max(...rows.map(([label]) => label.length)) + 1;
  return rows
    .map(([label, ...cells]) => label.padEnd(width) + cells.map((cell) => cell.padStart(9)).join('') + '\n')
    .join('');
}

function goldTable(report: GoldReport): string {
  const [low, high] = report.precisionInterval.map(percent);
  const point = report.atWantedPrecision;
  const skipped: [string, number][] = [
    ['not labelled', report.unjudged],
    ['repeated', report.repeated],
    ['of another kind', report.otherKind],
  ];
  const advice = point
    ? `keep scores of ${point.threshold} or more: precision ${percent(point.precision)}, recall ${percent(point.recall)}`
    : 'no threshold is high enough';
  const rows = [
    ['gold pairs', formatCount(report.goldPairs)],
    ['right', formatCount(report.right)],
    ['wrong', formatCount(report.wrong)],
    ...skipped.filter(([, count]) => count > 0).map(([label, count]) => [label, formatCount(count)]),
    ['precision', percent(report.precision), `  (95% interval: ${low} to ${high})`],
    ['recall', percent(report.recall)],
    ['F1', percent(report.f1)],
    ['average precision', percent(report.averagePrecision)],
    ['recall at 90% precision', percent(report.recallAt90)],
    ['recall at 80% precision', percent(report.recallAt80)],
  ];
  return `${table(rows)}For a precision of ${percent(report.wantedPrecision)}, ${advice}.\n`;
}

function coverageTable({ before, after }: NonNullable<EvaluationReport['coverage']>): string {
  return table([
    ['', 'before', 'after'],
    ...before.ngrams.map((share, index) => [
      `${index + 1}-grams covered`,
      percent(share),
      percent(after.ngrams[index]),
    ]),
    ['unknown words', percent(before.unknownWords), percent(after.unknownWords)],
    ['unknown distinct words', percent(before.unknownDistinctWords), percent(after.unknownDistinctWords)],
  ]);
}

export function formatEvaluation({ gold, coverage }: EvaluationReport): string {
  return [gold && goldTable(gold), coverage && coverageTable(coverage)].filter(Boolean).join('\n');
}
