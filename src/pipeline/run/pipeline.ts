import { EventEmitter, once } from 'node:events';
import { Bell } from '../../log/cursor.js';
import { type MoreTasks, TransientError } from '../../log/log.js';
import { pause } from '../../log/pause.js';
import type { Stream } from '../../log/stream.js';
import { UsageError } from '../../records/errors.js';
import { MiningPool } from '../threads/mining-pool.js';
import type { ThreadOptions } from '../threads/threads.js';
import { DROPS_AT_ONCE } from './drop-sampler.js';
import { mayGrow, planTasks, type Plan } from './plan.js';
import { Supervisor } from './supervisor.js';
import type { Logger, StageName } from './task.js';
import { untilIdle } from './until-idle.js';
import type { Committed, Task } from './work.js';

/** Kubernetes and the systemd unit allow 30 s. What is not committed by then is simply done again. */
const drainMs = 20_000;
/** How often the log is asked for new language pairs. */
const growEveryMs = 1000;
const threaded: StageName[] = ['prepare', 'pair', 'extract'];

/** The log runner: this process's part in a pipeline, on either log. */
export class Pipeline {
  private readonly events = new EventEmitter();
  private readonly changed = new Bell();
  private readonly failed = new AbortController();
  private readonly offers: MoreTasks = new EventEmitter();
  readonly supervisor: Supervisor;

  private constructor(
    readonly stream: Stream,
    readonly plan: Plan,
    /** It grows as language pairs join. */
    readonly tasks: Task[],
    private readonly tasksNow: () => Promise<Task[]>,
    private readonly pool: MiningPool,
    readonly logger: Logger,
  ) {
    this.supervisor = new Supervisor(tasks, {
      stream,
      logger,
      isImpatient: plan.untilIdle,
      onChange: this.changed.ring,
      onCommit: (committed) => (this.events.emit('commit', committed), this.changed.ring()),
      onFailure: (error) => this.failed.abort(error),
    });
  }

  static async create(stream: Stream, plan: Plan, threads: ThreadOptions, logger: Logger): Promise<Pipeline> {
    const isLive = !plan.untilIdle && plan.stages.includes('extract');
    const pool = new MiningPool(
      { ...plan.settings, dropsShown: DROPS_AT_ONCE },
      plan.stages.some((stage) => threaded.includes(stage)) ? threads : { threads: 0 },
      isLive ? plan.models : [],
    );
    try {
      const tasksNow = await planTasks(stream, plan, pool, (message) => logger.warn({}, message));
      const tasks = await tasksNow();
      const isAwaiting =
        Boolean(plan.patterns?.length) && plan.stages.some((stage) => ['pair', 'dedup', 'learn'].includes(stage));
      if (tasks.length > 0 || plan.untilIdle || isAwaiting)
        return new Pipeline(stream, plan, tasks, tasksNow, pool, logger);
      throw new UsageError(
        `The stages ${plan.stages.join(', ')} have nothing to do. Check --model, --learn and sources.`,
      );
    } catch (error) {
      await pool.close();
      throw error;
    }
  }

  /** Hears of each of this process's commits, once it is durable. */
  onCommit(listener: (committed: Committed) => void): void {
    this.events.on('commit', listener);
  }

  /** Runs until `stop`, or until idle if the plan says so, then drains. The caller closes the stream. */
  async run(stop: AbortSignal): Promise<void> {
    const { stream, tasks, supervisor, failed } = this;
    const ending = AbortSignal.any([stop, failed.signal]);
    const fail = (error: unknown): void => failed.abort(error);
    const leave = new AbortController();
    const names = tasks.map(({ name }) => name);
    const sharing = stream.log.share(names, (share) => supervisor.assign(share), leave.signal, this.offers).catch(fail);
    const ends: Promise<unknown>[] = [ending.aborted ? Promise.resolve() : once(ending, 'abort')];
    const grow = (): Promise<void> => this.grow();
    if (this.plan.untilIdle)
      ends.push(untilIdle(stream.log, { tasks, grow }, supervisor, this.changed, ending).catch(fail));
    if (mayGrow(this.plan) && !this.plan.untilIdle) this.keepGrowing(leave.signal).catch(fail);
    await Promise.race(ends);
    // The tasks commit before we leave the group, so their next owners need not fence work in flight.
    const drained = await Promise.race([supervisor.stop().then(() => true), pause(drainMs, leave.signal)]);
    if (!drained) this.logger.warn({}, 'stopping without a last commit; that batch will be done again');
    leave.abort();
    await sharing;
    failed.signal.throwIfAborted();
  }

  /** Offers the tasks of the language pairs that have turned up since. */
  private async grow(): Promise<void> {
    if (!mayGrow(this.plan)) return;
    const more = (await this.tasksNow()).filter(({ name }) => !this.tasks.some((task) => task.name === name));
    if (more.length === 0) return;
    this.tasks.push(...more);
    this.logger.info({ languages: [...new Set(more.map(({ name }) => name.split('.')[1]))] }, 'language pairs joined');
    this.offers.emit(
      'more',
      more.map(({ name }) => name),
    );
  }

  /** A log that does not answer is asked again, and is not waited for at the end. */
  private async keepGrowing(signal: AbortSignal): Promise<void> {
    while ((await pause(growEveryMs, signal), !signal.aborted)) {
      await this.grow().catch((error: unknown) => {
        if (!(error instanceof TransientError) && !signal.aborted) throw error;
      });
    }
  }

  /** Ends the worker threads. */
  close(): Promise<void> {
    return this.pool.close();
  }
}
