import type { Checkpoint } from '../../log/log.js';
import type { SourceHealth } from '../../sources/live/source.js';
import type { TaskData } from './task.js';
import { healthIn } from './tasks/health-store.js';
import type { SourceTaskState } from './tasks/source-task.js';

export interface TaskSourceHealth extends SourceHealth {
  task: string;
  /** Unset for a task of version 0.1, which kept no health. */
  key?: string;
}

export const untried = (task: string, name: string): TaskSourceHealth => ({
  task,
  name,
  state: 'untried',
  sinceMs: 0,
  items: 0,
});

/** Every source's health as last committed, but for those that the config of the latest run no longer had. */
export function sourceHealthOf(
  checkpoints: ReadonlyMap<string, Checkpoint>,
  running: string[] = [],
): TaskSourceHealth[] {
  const tasks = [...checkpoints]
    .filter(([task]) => task.startsWith('sources.'))
    .map(([task, { data }]) => ({ task, ...(data as Partial<TaskData<SourceTaskState>>).own }));
  // A run that began in the future did so before the clock was set back.
  const order = ({ startedAtMs }: SourceTaskState['config']): number =>
    startedAtMs > Date.now() + 60_000 ? 0 : startedAtMs;
  const [latest] = tasks.flatMap(({ config }) => config ?? []).sort((a, b) => order(b) - order(a));
  return tasks
    .filter(({ task }) => running.includes(task) || (latest?.tasks.includes(task) ?? true))
    .flatMap(({ task }) => {
      const health = healthIn(checkpoints, task);
      if (!health) return [untried(task, task.slice('sources.'.length))];
      return Object.entries(health).map(([key, source]) => ({ ...source, task, key }));
    });
}

export const isTroubled = ({ state }: SourceHealth): boolean => state === 'failing' || state === 'degraded';

interface Judged extends Pick<SourceHealth, 'state'> {
  lists?: number | null;
  lastError?: { cause: string } | null;
}

/** Some fail, and the rest are only lists of others, or were not asked because their host wants a rest. */
export function noneWorks(sources: Judged[]): boolean {
  const works = ({ state, lists, lastError }: Judged): boolean =>
    typeof lists !== 'number' && (state === 'ok' || (state === 'degraded' && lastError?.cause !== 'asked-to-wait'));
  return sources.some(({ state }) => state === 'failing') && !sources.some(works);
}

export function troubleOf({ name, state, sinceMs, lastError, nextTryMs }: SourceHealth): string {
  const time = (timeMs: number): string => new Date(timeMs).toISOString().replace(/\.\d+/, '');
  const next = state === 'failing' && nextTryMs ? `; its next try is at ${time(nextTryMs)}` : '';
  return `${name} has been ${state} since ${time(sinceMs)}: ${lastError?.message}${next}`;
}
