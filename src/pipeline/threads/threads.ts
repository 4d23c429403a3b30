import { createRequire } from 'node:module';
import { performance } from 'node:perf_hooks';
import type { Piscina } from 'piscina';
import { messageOf } from '../../records/errors.js';

export interface ThreadOptions {
  threads: number;
  /**
   * The calling thread may take the heavy jobs that no worker has room for. That keeps N cores busy with N threads, and
   * warms one compiler fewer; but a job that hangs there cannot be stopped.
   */
  callerHelps?: boolean;
  /** A job that takes longer has failed, and its thread is replaced. */
  timeoutMs?: number;
  /** The worker's entry, for a program that bundles this package. */
  script?: URL;
}

/** What the workers run: a module whose default export takes a job, or nothing, to show that it has started. */
export interface Program<Job, Result> {
  script: URL;
  workerData?: unknown;
  /** What a worker is sent in the job's place. */
  pack?(job: Job): unknown;
  /** The same work on the calling thread. */
  here(job: Job): Result | Promise<Result>;
  /** Where the caller helps, threads start only after this many jobs, since a small input does not repay them. */
  jobsBeforeThreads?: number;
  /** What it costs a thread to get up to speed at the other side's work, which it takes up once it has stood idle as long. */
  warmUpMs?: number;
}

/**
 * `light` work stays on the calling thread unless it piles up, and `heavy` work leaves it if it can, so each thread mostly
 * runs, compiles and caches its own part. `suspect` work has a worker to itself, so that a crash is its own.
 */
export type Weight = 'light' | 'heavy' | 'suspect';

/** The worker crashed or hung, through this job or another beside it. */
export class ThreadFault extends Error {}

interface Ticket<Job, Result> {
  job: Job;
  weight: Weight;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/** Enough for a worker to keep busy while the calling thread is at a job of its own. */
const JOBS_AHEAD = 8;

/** The time that some threads have stood idle, added up. */
class IdleTime {
  private threads = 0;
  private sinceMs = 0;
  private earlierMs = 0;

  get ms(): number {
    return this.earlierMs + this.threads * (performance.now() - this.sinceMs);
  }

  /** How many are idle from now on. */
  set(threads: number): void {
    [this.earlierMs, this.sinceMs, this.threads] = [this.ms, performance.now(), threads];
  }
}

/** Deals jobs to a piscina pool and to the calling thread. Callers bound what they hand over. */
export class Threads<Job, Result> {
  private readonly waiting: Ticket<Job, Result>[] = [];
  private readonly jobsPerThread: number;
  private started: Piscina | undefined;
  /** The same, once a worker has answered. */
  private pool: Piscina | undefined;
  private readonly idleBeforeMs = performance.nodeTiming.idleTime;
  private readonly workersIdle = new IdleTime();
  private jobs = 0;
  private running = 0;
  private isHelping = false;
  private broken: Error | undefined;

  constructor(
    private readonly program: Program<Job, Result>,
    private readonly options: ThreadOptions,
  ) {
    this.jobsPerThread = options.callerHelps ? JOBS_AHEAD : 1;
    if (!options.callerHelps) this.start();
  }

  async run(job: Job, weight: Weight = 'heavy'): Promise<Result> {
    if (this.broken) throw this.broken;
    if (this.options.threads === 0) return this.program.here(job);
    if (this.jobs++ >= (this.program.jobsBeforeThreads ?? 0)) this.start();
    return new Promise((resolve, reject) => {
      this.waiting.push({ job, weight, resolve, reject });
      this.deal();
    });
  }

  async close(): Promise<void> {
    this.fail(new Error('The worker threads are closed.'));
    await this.started?.destroy();
  }

  private get takesHeavy(): boolean {
    const idleMs = performance.nodeTiming.idleTime - this.idleBeforeMs;
    return Boolean(this.options.callerHelps) && (!this.started || idleMs >= (this.program.warmUpMs ?? 0));
  }

  /** For a caller that knows already that the input is not small. */
  start(): void {
    const { threads, script = this.program.script } = this.options;
    if (this.started || threads === 0 || this.broken) return;
    // An `import` would take many turns, between which the caller is at long jobs of its own.
    const { Piscina } = createRequire(import.meta.url)('piscina') as typeof import('piscina');
    const pool = (this.started = new Piscina({
      ...{ filename: script.href, workerData: this.program.workerData, recordTiming: false },
      ...{ minThreads: threads, maxThreads: threads, concurrentTasksPerWorker: this.jobsPerThread },
    }));
    // One that dies before its first job would die again, through no fault of any record.
    const cannotStart = (error: unknown): void =>
      this.fail(new Error(`A worker thread could not start (${messageOf(error)}). Try --workers 1.`));
    pool.on('error', (error) => this.pool ?? cannotStart(error));
    pool.run(undefined).then(() => ((this.pool = pool), this.deal()), cannotStart);
  }

  private take(wanted: (ticket: Ticket<Job, Result>) => boolean): Ticket<Job, Result> | undefined {
    const at = this.waiting.findIndex(wanted);
    return at < 0 ? undefined : this.waiting.splice(at, 1)[0];
  }

  private deal(): void {
    const { threads, callerHelps } = this.options;
    const takesLight = !callerHelps || this.workersIdle.ms >= (this.program.warmUpMs ?? 0);
    while (this.pool && this.running < threads * this.jobsPerThread) {
      const isIdle = takesLight && this.running < threads * Math.min(2, this.jobsPerThread) && this.waiting.length > 1;
      const ticket = this.take(({ weight }) => weight !== 'light') ?? (isIdle ? this.waiting.pop() : undefined);
      if (!ticket) break;
      this.running++;
      this.send(this.pool, ticket)
        .then(ticket.resolve, ticket.reject)
        .finally(() => (this.running--, this.deal()));
    }
    if (this.pool) this.workersIdle.set(Math.max(0, threads - this.running));
    if (this.isHelping || this.waiting.length === 0) return;
    this.isHelping = true;
    // One job a turn, so that the workers' answers come in between.
    setImmediate(() => void this.help());
  }

  private async help(): Promise<void> {
    const ticket =
      this.take(({ weight }) => weight === 'light') ??
      (this.takesHeavy ? this.take(({ weight }) => weight === 'heavy') : undefined);
    try {
      ticket?.resolve(await this.program.here(ticket.job));
    } catch (error) {
      ticket!.reject(error);
    }
    this.isHelping = false;
    if (ticket) this.deal();
  }

  private async send(pool: Piscina, { job, weight }: Ticket<Job, Result>): Promise<Result> {
    const { timeoutMs } = this.options;
    const sent = this.program.pack ? this.program.pack(job) : job;
    // piscina gives a job that can be stopped a worker to itself.
    const stop = timeoutMs !== undefined || weight === 'suspect' ? new AbortController() : undefined;
    const timer = timeoutMs === undefined ? undefined : setTimeout(() => stop!.abort(), timeoutMs);
    try {
      return (await pool.run(sent, { signal: stop?.signal })) as Result;
    } catch (error) {
      if (this.broken) throw this.broken;
      if (stop?.signal.aborted) throw new ThreadFault(`it held a worker for over ${timeoutMs! / 1000} s`);
      throw new ThreadFault(
        `it crashed a worker: ${messageOf(error).replace('worker exited with code:', 'exit code')}`,
      );
    } finally {
      clearTimeout(timer);
    }
  }

  private fail(error: Error): void {
    this.broken ??= error;
    for (const ticket of this.waiting.splice(0)) ticket.reject(error);
  }
}
