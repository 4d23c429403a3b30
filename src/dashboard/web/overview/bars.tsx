import type { VNode } from 'preact';
import type { Series } from '../../api.js';
import { count } from '../format.js';

const COLOURS = 6;

interface BarsProps {
  series: Series[];
  /** Spread evenly under the plot. */
  ticks: string[];
  nameOf(bar: number): string;
}

/** The smallest round number, with a whole half, that is at least `most`. */
function ceilingOf(most: number): number {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(most)) - 1);
  return unit * [2, 4, 6, 10, 16, 20, 30, 40, 60, 80, 100].find((times) => unit * times >= most)!;
}

function withOthersJoined(series: Series[]): Series[] {
  if (series.length <= COLOURS) return series;
  const others = series.slice(COLOURS - 1).reduce((sum, { total, counts }) => ({
    name: 'others',
    total: sum.total + total,
    counts: counts.map((amount, bar) => amount + sum.counts[bar]),
  }));
  return [...series.slice(0, COLOURS - 1), others];
}

/** Stacked bars. They are boxes and not a drawing, so they fit any width with their labels at one size. */
export function Bars(props: BarsProps): VNode {
  const series = withOthersJoined(props.series);
  const totals = series[0].counts.map((_, bar) => series.reduce((sum, { counts }) => sum + counts[bar], 0));
  const top = ceilingOf(Math.max(1, ...totals));
  const describe = (bar: number): string =>
    [props.nameOf(bar), ...series.map(({ name, counts }) => `${name}: ${count(counts[bar])}`)].join('\n');
  return (
    <figure class="plot">
      <div class="y-axis">
        {[top, top / 2, 0].map((amount) => (
          <span>{count(amount)}</span>
        ))}
      </div>
      <div class="bars">
        {totals.map((_, bar) => (
          <div title={describe(bar)}>
            {series.map(({ counts }, n) => (
              <i class={`series-${n}`} style={{ height: `${(100 * counts[bar]) / top}%` }} />
            ))}
          </div>
        ))}
      </div>
      <div class="x-axis">
        {props.ticks.map((tick) => (
          <span>{tick}</span>
        ))}
      </div>
      <figcaption class="legend">
        {series.map(({ name, total }, n) => (
          <span>
            <i class={`series-${n}`} /> <bdi>{name}</bdi> <b>{count(total)}</b>
          </span>
        ))}
      </figcaption>
    </figure>
  );
}
