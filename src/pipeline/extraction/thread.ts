import { Worker } from 'node:worker_threads';
import { messageOf } from '../../records/errors.js';
import type { MiningSettings } from '../settings.js';
import { failed, type Job, type JobResult } from './job.js';

export interface Ticket {
  job: Job;
  resolve(result: JobResult): void;
  reject(error: Error): void;
}

export interface ThreadOptions {
  /** A job that takes longer has failed, and its thread is replaced. */
  timeoutMs?: number;
  /** The worker's entry, for a program that bundles this package. */
  script?: URL;
}

/**
 * One worker thread with its own queue, so that it has work while the main thread is busy. It works in order, so when
 * it dies or hangs the first job in the queue is to blame; a new thread takes the others.
 */
export class Thread {
  readonly queue: Ticket[] = [];
  ready = false;
  private worker!: Worker;
  private timer: NodeJS.Timeout | undefined;
  private broken: Error | undefined;

  constructor(
    private readonly settings: MiningSettings,
    private readonly options: ThreadOptions,
    private readonly onRoom: () => void,
  ) {
    this.start();
  }

  give(ticket: Ticket): void {
    if (this.broken) return ticket.reject(this.broken);
    this.worker.postMessage(ticket.job);
    if (this.queue.push(ticket) === 1) this.watch();
  }

  async close(): Promise<void> {
    this.fail(new Error('The worker threads are closed.'));
    await this.stop();
  }

  private start(): void {
    const script = this.options.script ?? new URL('./worker.js', import.meta.url);
    let cause: string | undefined;
    this.ready = false;
    this.worker = new Worker(script, { workerData: this.settings })
      .on('message', (message: JobResult | 'ready') => {
        if (message === 'ready') this.ready = true;
        else this.queue.shift()?.resolve(message);
        this.watch();
        this.onRoom();
      })
      .on('error', (error) => (cause = messageOf(error)))
      // An error can overtake the answers sent before it; the exit cannot.
      .on('exit', (code) => this.replace(`it crashed a worker: ${cause ?? `exit code ${code}`}`));
    for (const { job } of this.queue) this.worker.postMessage(job);
  }

  private watch(): void {
    const { timeoutMs } = this.options;
    clearTimeout(this.timer);
    if (timeoutMs === undefined || !this.ready || this.queue.length === 0) return;
    this.timer = setTimeout(() => this.replace(`it held a worker for over ${timeoutMs / 1000} s`), timeoutMs);
  }

  private replace(failure: string): void {
    void this.stop();
    // One that dies before its first job would die again, through no fault of any record.
    if (!this.ready) return this.fail(new Error(`A worker thread could not start (${failure}). Try --workers 1.`));
    this.queue.shift()?.resolve(failed(failure));
    this.start();
  }

  private fail(error: Error): void {
    this.broken = error;
    for (const ticket of this.queue.splice(0)) ticket.reject(error);
    this.onRoom();
  }

  private stop(): Promise<number> {
    clearTimeout(this.timer);
    this.worker.removeAllListeners('message').removeAllListeners('error').removeAllListeners('exit');
    return this.worker.on('error', () => {}).terminate();
  }
}
