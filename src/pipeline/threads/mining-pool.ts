import { SharedRows } from '../../model/lexicon/shared-rows.js';
import type { Model } from '../../model/model.js';
import { workerScript } from '../../records/package.js';
import { createWorker, isHeavy, type Job, type Kind, type Outcome } from './jobs.js';
import { ThreadFault, type ThreadOptions, Threads, type Weight } from './threads.js';
import type { JobSettings } from './yield.js';

/** A model as a worker gets it. Its bytes are shared, not copied. */
export type SentModel = Pick<Model, 'id' | 'bytes'> & { rows: SharedArrayBuffer[] };
export type SentJob = Omit<Job, 'models'> & { models: SentModel[] };

export interface WorkerData {
  settings: JobSettings;
  /** Each worker mines a sample with these as it starts. */
  rehearsed: SentModel[];
}

function sentModel({ id, bytes, terms }: Model): SentModel {
  return { id, bytes, rows: terms.map((side) => (side.shared ??= new SharedRows()).bytes) };
}

/** A first batch of documents makes about this many. */
const JOBS_BEFORE_THREADS = 8;
/** A job this full says that more will follow. */
const RECORDS_OF_A_LARGE_INPUT = 16;
/** About what a thread spends on compiling the search and the judgement, and on running them until that is done. */
const WARM_UP_MS = 2000;

/** Runs the stateless stages' jobs. It rejects only if the pool is broken; a bad record gives a `failure`. */
export class MiningPool {
  /** How many threads mine. */
  readonly size: number;
  /** Beside a caller that has a log to serve, `propose` cleans too. That saves a trip, and a rule that hangs can be stopped. */
  readonly cleansAtOnce: boolean;
  private readonly threads: Threads<Job, Outcome[]>;

  constructor(settings: JobSettings, options: ThreadOptions = { threads: 0 }, rehearsed: readonly Model[] = []) {
    this.cleansAtOnce = options.threads > 0 && !options.callerHelps;
    settings = { ...settings, cleansAtOnce: this.cleansAtOnce };
    this.size = options.threads + 1;
    this.threads = new Threads(
      {
        script: workerScript('mining-worker'),
        workerData: { settings, rehearsed: rehearsed.map(sentModel) } satisfies WorkerData,
        pack: (job): SentJob => ({ ...job, models: job.models.map(sentModel) }),
        here: createWorker(settings),
        jobsBeforeThreads: JOBS_BEFORE_THREADS,
        warmUpMs: WARM_UP_MS,
      },
      options,
    );
  }

  /** When a worker crashes or hangs, each record of its job is tried again alone, so that only the culprit fails. */
  async run<K extends Kind>(job: Job<K>, weight: Weight = isHeavy(job) ? 'heavy' : 'light'): Promise<Outcome<K>[]> {
    if (job.inputs.length >= RECORDS_OF_A_LARGE_INPUT) this.threads.start();
    try {
      return (await this.threads.run(job, weight)) as Outcome<K>[];
    } catch (error) {
      if (!(error instanceof ThreadFault)) throw error;
      if (weight === 'suspect') return [{ failure: { reason: error.message, kind: 'failed' } }];
      return (await Promise.all(job.inputs.map((input) => this.run({ ...job, inputs: [input] }, 'suspect')))).flat();
    }
  }

  close(): Promise<void> {
    return this.threads.close();
  }
}
