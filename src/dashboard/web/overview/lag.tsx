import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { Tally } from '../../../records/tally.js';
import type { Overview } from '../../api.js';
import { Card, Empty } from '../parts.js';
import { Bars } from './bars.js';

export interface LagReading {
  atMs: number;
  lag: Tally;
}

const STEP_MS = 5000;
const STEPS = 36;
const STAGES = ['prepare', 'pair', 'extract', 'dedup', 'learn'];

/** The log keeps no history of its lag, so the page remembers what it was told. */
export function useLagHistory(overview: Overview | undefined): LagReading[] {
  const history = useRef<LagReading[]>([]);
  return useMemo(() => {
    const recent = history.current.filter(({ atMs }) => atMs > Date.now() - STEPS * STEP_MS);
    return (history.current = overview ? [...recent, { atMs: Date.now(), lag: overview.lag }] : recent);
  }, [overview]);
}

export function Lag({ overview: { lag }, history }: { overview: Overview; history: LagReading[] }): VNode {
  const firstStep = Math.floor(Date.now() / STEP_MS) - STEPS + 1;
  const series = STAGES.filter((stage) => stage in lag).map((name) => {
    const counts = new Array<number>(STEPS).fill(0);
    for (const reading of history) {
      const step = Math.floor(reading.atMs / STEP_MS) - firstStep;
      if (step >= 0 && step < STEPS) counts[step] = Math.max(counts[step], reading.lag[name] ?? 0);
    }
    return { name, counts, total: lag[name] };
  });
  return (
    <Card title="Lag" note="records yet to be read" class="third short">
      {series.length > 0 ? (
        <Bars
          series={series}
          ticks={['3 minutes ago', 'now']}
          nameOf={(bar) => `${((STEPS - 1 - bar) * STEP_MS) / 1000} s ago`}
        />
      ) : (
        <Empty>No stage has read anything yet.</Empty>
      )}
    </Card>
  );
}
