import { facets, type Facet, type Plots, type Series } from './api.js';
import type { Entry } from './pair-store.js';

const MOST_STEPS = 40;
const FEWEST_STEPS = 24;
const MOST_SERIES = 50;
const SCORE_RANGES = 20;
const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const STEPS_MS = [
  ...[5, 15].map((n) => n * SECOND),
  ...[1, 5, 15].map((n) => n * MINUTE),
  ...[1, 3, 6, 12].map((n) => n * HOUR),
  ...[1, 2, 7, 14, 30, 91, 365].map((n) => n * DAY),
];

/** The outer hundredths do not stretch the axis, so that one document dated 1970 cannot flatten the plot. */
function timeAxis(entries: readonly Entry[], untilMs = -Infinity): { startMs: number; stepMs: number; steps: number } {
  const every = Math.ceil(entries.length / 5000);
  const isSampled = (n: number): boolean => n % every === 0 || n === entries.length - 1;
  const times = entries.filter(({ atMs }, n) => atMs !== undefined && isSampled(n)).map(({ atMs }) => atMs!);
  if (times.length === 0) return { startMs: 0, stepMs: DAY, steps: 0 };
  times.sort((a, b) => a - b);
  const margin = Math.floor(times.length / 100);
  const [low, high] = [times[margin], times[times.length - 1 - margin]];
  const reach = Math.max(high - low, DAY);
  const near = times.filter((atMs) => atMs >= low - reach && atMs <= high + reach);
  const [first, last] = [near[0], Math.max(untilMs, near[near.length - 1])];
  const spanMs = last - first;
  const stepMs = STEPS_MS.find((ms) => spanMs / ms <= MOST_STEPS) ?? Math.ceil(spanMs / MOST_STEPS);
  const steps = Math.max(FEWEST_STEPS, Math.floor(last / stepMs) - Math.floor(first / stepMs) + 1);
  return { startMs: (Math.floor(last / stepMs) - steps + 1) * stepMs, stepMs, steps };
}

/** `untilMs` keeps the axis moving while nothing is mined, so that a halt shows. */
export function plotsOf(entries: readonly Entry[], untilMs?: number): Plots {
  const { startMs, stepMs, steps } = timeAxis(entries, untilMs);
  const zeros = (length: number): number[] => new Array<number>(length).fill(0);
  const yieldBy = (facet: Facet): Series[] => {
    const all = new Map<string, Series>();
    for (const entry of entries) {
      const name = all.size < MOST_SERIES || all.has(entry[facet]) ? entry[facet] : 'others';
      let series = all.get(name);
      if (!series) all.set(name, (series = { name, total: 0, counts: zeros(steps) }));
      series.total++;
      if (entry.atMs === undefined || steps === 0) continue;
      series.counts[Math.max(0, Math.min(steps - 1, Math.floor((entry.atMs - startMs) / stepMs)))]++;
    }
    return [...all.values()].sort((a, b) => b.total - a.total);
  };
  const scores: Plots['scores'] = { sentence: zeros(SCORE_RANGES), fragment: zeros(SCORE_RANGES) };
  for (const { pair } of entries) {
    if (pair.score === undefined) continue;
    (scores[pair.kind] ??= zeros(SCORE_RANGES))[
      Math.max(0, Math.min(SCORE_RANGES - 1, Math.floor(pair.score * SCORE_RANGES)))
    ]++;
  }
  const yields = Object.fromEntries(facets.map((facet) => [facet, yieldBy(facet)])) as Plots['yields'];
  return { startMs, stepMs, yields, scores };
}
