import { Counter, Gauge, type CounterConfiguration } from 'prom-client';
import type { SourceHealth } from '../../sources/live/source.js';

type Spec = (
  name: string,
  help: string,
  ...labelNames: string[]
) => Pick<CounterConfiguration<string>, 'name' | 'help'>;

/** The health of each live source. It is read from the log, so it outlasts a restart. */
export class SourceMetrics {
  private readonly gauges: Record<'up' | 'state' | 'success' | 'error' | 'next' | 'waiting', Gauge>;
  private readonly items: Counter;

  constructor(spec: Spec) {
    const gauge = (name: string, help: string, ...labels: string[]): Gauge =>
      new Gauge(spec(`source_${name}`, help, 'source', ...labels));
    this.gauges = {
      up: gauge('up', '0 while a source is failing, 1 while it works.'),
      state: gauge('state', '1 for the state that a source is in.', 'state'),
      success: gauge('last_success_seconds', 'When a source last answered, as a Unix time.'),
      error: gauge('last_error_seconds', "When a source's last error was, as a Unix time.", 'cause'),
      next: gauge('next_try_seconds', 'When a source will next be asked, as a Unix time.'),
      waiting: gauge('waiting_entries', 'Entries whose articles are still to be fetched.'),
    };
    this.items = new Counter(spec('source_items_total', 'Articles and posts taken from a source.', 'source'));
  }

  set(sources: SourceHealth[]): void {
    const { gauges } = this;
    for (const metric of [this.items, ...Object.values(gauges)]) metric.reset();
    for (const { name: source, state, items, waiting = 0, lastSuccessMs, lastError, nextTryMs } of sources) {
      this.items.inc({ source }, items);
      gauges.state.set({ source, state }, 1);
      gauges.waiting.set({ source }, waiting);
      if (state !== 'untried') gauges.up.set({ source }, Number(state !== 'failing'));
      if (lastSuccessMs) gauges.success.set({ source }, lastSuccessMs / 1000);
      if (lastError) gauges.error.set({ source, cause: lastError.cause }, lastError.atMs / 1000);
      if (nextTryMs) gauges.next.set({ source }, nextTryMs / 1000);
    }
  }
}
