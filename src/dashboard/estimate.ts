import { pointForPrecision, precisionRecallCurve, wilsonInterval, type Outcome } from '../eval/measures.js';
import type { Verdict } from '../records/labels.js';
import type { Estimate, Precision } from './api.js';
import type { Entry } from './pair-store.js';

export interface Judged {
  score?: number;
  verdict: Verdict;
}

/** The best pair or two are nearly always right, which would make a threshold of any sample. */
const FEWEST_ABOVE = 5;

function precisionOf(outcomes: readonly Outcome[]): Precision {
  const [judged, right] = [outcomes.length, outcomes.filter((outcome) => outcome.right).length];
  return { judged, precision: judged && right / judged, interval: wilsonInterval(right, judged) };
}

/** As `eval` counts by default: only `parallel` is right. `all` is what the judged pairs were drawn from. */
export function estimateOf(judged: readonly Judged[], all: readonly Entry[], wantedPrecision: number): Estimate {
  const verdicts = { parallel: 0, partial: 0, wrong: 0 };
  for (const { verdict } of judged) verdicts[verdict]++;
  const outcomes = judged.map(({ score = 0, verdict }) => ({ score, right: verdict === 'parallel' }));
  const estimate = { ...precisionOf(outcomes), verdicts };
  const highest = outcomes.map(({ score }) => score).sort((a, b) => b - a)[FEWEST_ABOVE - 1];
  const curve = precisionRecallCurve(outcomes, verdicts.parallel).filter(({ threshold }) => threshold <= highest);
  const point = pointForPrecision(curve, wantedPrecision);
  if (!point || judged.every(({ score }) => score === undefined)) return estimate;
  const score = point.threshold;
  const kept = all.reduce((sum, { pair }) => sum + Number((pair.score ?? 0) >= score), 0);
  const above = precisionOf(outcomes.filter((outcome) => outcome.score >= score));
  return { ...estimate, threshold: { ...above, score, keptShare: kept / (all.length || 1) } };
}
