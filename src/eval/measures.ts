/** One mined pair that the gold could judge. */
export interface Outcome {
  score: number;
  right: boolean;
}

/** What keeping only pairs that score `threshold` or more would give. */
export interface OperatingPoint {
  threshold: number;
  precision: number;
  recall: number;
}

/** Shares from 0 to 1. */
export interface Measures {
  right: number;
  wrong: number;
  precision: number;
  precisionInterval: [low: number, high: number];
  recall: number;
  f1: number;
  averagePrecision: number;
  recallAt90: number;
  recallAt80: number;
}

/** The 95% Wilson score interval, which unlike the normal one stays honest for small samples and shares near 1. */
export function wilsonInterval(right: number, total: number): [low: number, high: number] {
  if (total === 0) return [0, 1];
  const z = 1.96;
  const centre = right + (z * z) / 2;
  const spread = z * Math.sqrt((right * (total - right)) / total + (z * z) / 4);
  return [Math.max(0, (centre - spread) / (total + z * z)), Math.min(1, (centre + spread) / (total + z * z))];
}

/** From the highest threshold down. Equal scores make one point, since no threshold can part them. */
export function precisionRecallCurve(outcomes: readonly Outcome[], goldPairs: number): OperatingPoint[] {
  const ranked = outcomes.toSorted((a, b) => b.score - a.score);
  const curve: OperatingPoint[] = [];
  let right = 0;
  for (const [index, outcome] of ranked.entries()) {
    right += Number(outcome.right);
    if (ranked[index + 1]?.score === outcome.score) continue;
    curve.push({ threshold: outcome.score, precision: right / (index + 1), recall: right / (goldPairs || 1) });
  }
  return curve;
}

/** The point of most recall that has the wanted precision; of several, the most precise. */
export function pointForPrecision(curve: readonly OperatingPoint[], wanted: number): OperatingPoint | undefined {
  const most = curve.findLast((point) => point.precision >= wanted && point.recall > 0);
  return curve.find((point) => point.recall === most?.recall);
}

export function measure(outcomes: readonly Outcome[], goldPairs: number): Measures {
  const curve = precisionRecallCurve(outcomes, goldPairs);
  const right = outcomes.filter((outcome) => outcome.right).length;
  const { precision, recall } = curve.at(-1) ?? { precision: 0, recall: 0 };
  return {
    right,
    wrong: outcomes.length - right,
    precision,
    precisionInterval: wilsonInterval(right, outcomes.length),
    recall,
    f1: right === 0 ? 0 : (2 * precision * recall) / (precision + recall),
    // The sum of P(n) (R(n) - R(n-1)), without interpolation; a gold pair that was never mined adds nothing.
    averagePrecision: curve.reduce((sum, at, n) => sum + at.precision * (at.recall - (curve[n - 1]?.recall ?? 0)), 0),
    recallAt90: pointForPrecision(curve, 0.9)?.recall ?? 0,
    recallAt80: pointForPrecision(curve, 0.8)?.recall ?? 0,
  };
}
