import { BatchSize } from '../../log/batch-size.js';
import { ServiceError, TransientError } from '../../log/log.js';
import { backoffMs, pause } from '../../log/pause.js';
import type { Stream } from '../../log/stream.js';
import { CommitGate } from './commit-gate.js';
import type { Logger } from './task.js';
import { type Committed, type Task, Work } from './work.js';

/** `retrying`: it has started again after a failure, and has yet to get past the place where it failed. */
export type TaskState = 'restoring' | 'retrying' | 'running' | 'finished';

/** Some ten seconds' worth. */
const serviceTries = 10;

export interface SupervisorContext {
  stream: Stream;
  logger: Logger;
  /** The run is meant to end, so it does not wait long for a service. */
  isImpatient?: boolean;
  onCommit(committed: Committed): void;
  /** A task's state has changed. */
  onChange(): void;
  /** A failure that trying again cannot mend. */
  onFailure(error: unknown): void;
}

/** Runs this process's share of the tasks. After a passing failure a task forgets all and starts from its checkpoint. */
export class Supervisor {
  /** Of the tasks assigned now. */
  readonly states = new Map<string, TaskState>();
  hasShare = false;
  private readonly stops = new Map<string, AbortController>();
  private readonly endings = new Map<string, Promise<void>>();
  private readonly gate = new CommitGate();
  private readonly size = new BatchSize();
  private stopped = false;

  constructor(
    private readonly tasks: Task[],
    private readonly context: SupervisorContext,
  ) {}

  get ready(): boolean {
    return this.hasShare && !this.stopped && [...this.states.values()].every((state) => /running|finished/.test(state));
  }

  assign(names: string[]): void {
    if (this.stopped) return;
    const changed = !this.hasShare || names.length !== this.stops.size || names.some((name) => !this.stops.has(name));
    if (changed) this.context.logger.info({ tasks: names }, 'assigned');
    this.hasShare = true;
    this.keepOnly(names);
    for (const task of this.tasks.filter(({ name }) => names.includes(name) && !this.stops.has(name))) {
      const stop = new AbortController();
      const earlier = this.endings.get(task.name) ?? Promise.resolve();
      this.stops.set(task.name, stop);
      this.states.set(task.name, 'restoring');
      this.endings.set(
        task.name,
        earlier.then(() => this.keepRunning(task, stop.signal)).catch(this.context.onFailure),
      );
    }
    this.context.onChange();
  }

  /** Each task finishes and commits the batch it has begun. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.keepOnly([]);
    await Promise.all(this.endings.values());
  }

  private keepOnly(names: string[]): void {
    for (const [name, stop] of this.stops) {
      if (names.includes(name)) continue;
      stop.abort();
      this.stops.delete(name);
      this.states.delete(name);
    }
  }

  private async keepRunning(task: Task, signal: AbortSignal): Promise<void> {
    const [{ stream, logger, isImpatient }, { gate, size }] = [this.context, this];
    const enter = (state: TaskState): void => {
      if (!signal.aborted) this.states.set(task.name, state);
      this.context.onChange();
    };
    for (let failures = 0; !signal.aborted; await pause(backoffMs(failures++), signal)) {
      let work: Work | undefined;
      const onReady = (): void => enter(failures > 0 && task.inputs.length > 0 ? 'retrying' : 'running');
      const onProgress = (): void => {
        failures = 0;
        if (this.states.get(task.name) === 'retrying') enter('running');
      };
      try {
        const onCommit = (committed: Committed): void => {
          // Positions alone can be committed while the records that fail are still loading.
          if (committed.writtenAtMs.length + committed.written > 0 || task.inputs.length === 0) onProgress();
          this.context.onCommit(committed);
        };
        const writer = await stream.log.openTask(task.name, signal);
        work = new Work(task, writer, {
          stream,
          logger,
          signal,
          gate,
          size,
          isImpatient,
          onCommit,
          onReady,
          onProgress,
        });
        await task.run(work);
        return enter('finished');
      } catch (error) {
        if (signal.aborted && (error instanceof TransientError || error === signal.reason)) return;
        if (!(error instanceof TransientError)) throw error;
        if (error instanceof ServiceError && isImpatient && failures >= serviceTries) throw error;
        enter('restoring');
        // The first try or two fail as a rule on a new cluster, while its coordinators start.
        if (work || failures % 10 === 3)
          logger.warn({ task: task.name, reason: error.message }, 'restarting from the checkpoint');
      } finally {
        await work?.close();
      }
    }
  }
}
