import { clamp, sigmoid } from '../../model/arrays/numeric.js';
import { logitOf } from './context.js';

/** Log-odds are counted in bins of half a nat, from minus this to plus this. */
const WIDEST = 8;
const BINS_A_NAT = 2;
/** Older candidates fade once there are this many, so the estimates follow a stream that changes. */
const MEMORY = 5000;
/** What was fitted counts for this many candidates, so that a short stream keeps near it. */
const PRIOR_CANDIDATES = 15;
const MOST_LIFT = 2;
/** The pairs near the threshold lose this much more than the best ones do. */
const DEEPER = 1.5;
const ROUNDS = 40;
/** The share of the pairs in runs that is taken to be true, whatever the stream. */
export const BEST_SHARE = 0.25;

/** How many of a stream's recent candidates had each log-odds. */
export type Histogram = readonly number[];

export const EMPTY: Histogram = new Array<number>(2 * WIDEST * BINS_A_NAT + 1).fill(0);

const logitAt = (bin: number): number => bin / BINS_A_NAT - WIDEST;
const totalOf = (bins: Histogram): number => bins.reduce((sum, count) => sum + count, 0);

export function withLogits(before: Histogram, logits: readonly number[]): Histogram {
  const bins = before.map((count) => count * (1 - 1 / MEMORY) ** logits.length);
  for (const logit of logits) bins[Math.round((clamp(logit, -WIDEST, WIDEST) + WIDEST) * BINS_A_NAT)]++;
  return bins;
}

/** The mean log-odds of the best candidates. */
export function levelOf(bins: Histogram): number {
  const wanted = BEST_SHARE * totalOf(bins);
  let [taken, sum] = [0, 0];
  for (let bin = bins.length - 1; bin >= 0; bin--) {
    const count = Math.min(bins[bin], wanted - taken);
    taken += count;
    sum += count * logitAt(bin);
  }
  return sum / wanted;
}

/**
 * Free translation, or a lexicon that misses much, lowers every score without making a pair less true. Sentences that
 * follow one another on both sides are translations on any evidence, so this gives back what the best of those lost.
 */
export function liftFor(runs: Histogram, fittedLevel: number): number {
  const total = totalOf(runs);
  return total > 0
    ? (clamp(DEEPER * (fittedLevel - levelOf(runs)), 0, MOST_LIFT) * total) / (total + PRIOR_CANDIDATES)
    : 0;
}

/** How far a group's rate may move its scores. */
export interface Leeway {
  /** In nats, either way. */
  most: number;
  /** A rate this near the fitted one moves nothing, since the procedure magnifies a small error in the scores. */
  slack: number;
}

/**
 * The change of log-odds that makes scores true where the share of true candidates is not the fitted one. It is the EM
 * procedure of Saerens, Latinne and Decaestecker (2002): the rate is the mean of the scores that the rate gives.
 */
export function shiftFor(bins: Histogram, lift: number, fittedRate: number, { most, slack }: Leeway): number {
  const total = totalOf(bins) + PRIOR_CANDIDATES;
  let shift = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const expected = bins.reduce((sum, count, bin) => sum + count * sigmoid(logitAt(bin) + lift + shift), 0);
    const rate = (expected + PRIOR_CANDIDATES * fittedRate) / total;
    shift = clamp(logitOf(rate) - logitOf(clamp(rate, fittedRate - slack, fittedRate + slack)), -most, most);
  }
  return shift;
}
