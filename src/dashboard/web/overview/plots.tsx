import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { facets, type Facet, type Overview } from '../../api.js';
import { count, duration, moment } from '../format.js';
import { Card, Empty, facetNames } from '../parts.js';
import { Bars } from './bars.js';

export function Yield({ overview: { plots, mode, held, tally } }: { overview: Overview }): VNode {
  const [facet, setFacet] = useState<Facet>('languages');
  const series = plots.yields[facet];
  const steps = series[0]?.counts.length ?? 0;
  const nameOf = (step: number): string => moment(plots.startMs + step * plots.stepMs, plots.stepMs);
  const choices = (
    <div class="segments" role="group" aria-label="Split by">
      {facets.map((name) => (
        <button aria-pressed={name === facet} onClick={() => setFacet(name)}>
          {facetNames[name]}
        </button>
      ))}
    </div>
  );
  return (
    <Card title="Yield" note={choices} class="two-thirds">
      {steps === 0 ? (
        <Empty>{held > 0 ? 'These pairs have no dates.' : 'No pairs yet.'}</Empty>
      ) : (
        <>
          <Bars series={series} nameOf={nameOf} ticks={[nameOf(0), nameOf(steps)]} />
          <p class="note">
            Pairs per {duration(plots.stepMs)}, by when they were {mode === 'live' ? 'mined' : 'published'} (UTC).
            {mode === 'live' && held < tally.kept && ` The page holds the latest ${count(held)}.`}
          </p>
        </>
      )}
    </Card>
  );
}

export function Scores({ overview: { plots, held } }: { overview: Overview }): VNode {
  const series = Object.entries(plots.scores).map(([kind, counts]) => ({
    name: `${kind}s`,
    counts,
    total: counts.reduce((sum, amount) => sum + amount),
  }));
  const edgeOf = (bar: number): string => (bar / plots.scores.sentence!.length).toFixed(2);
  return (
    <Card title="Scores" note="pairs in each range" class="third">
      {series.some(({ total }) => total > 0) ? (
        <Bars series={series} ticks={['0', '0.5', '1']} nameOf={(bar) => `${edgeOf(bar)} to ${edgeOf(bar + 1)}`} />
      ) : (
        <Empty>{held > 0 ? 'These pairs have no scores.' : 'No pairs yet.'}</Empty>
      )}
    </Card>
  );
}
