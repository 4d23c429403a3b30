import { pause } from '../../log/pause.js';
import type { Stream } from '../../log/stream.js';
import { Model } from '../../model/model.js';
import { Pipeline } from '../run/pipeline.js';
import { planTasks, type Plan } from '../run/plan.js';
import type { Logger, StageName } from '../run/task.js';
import { passingOf } from '../run/until-idle.js';
import { MiningPool } from '../threads/mining-pool.js';
import type { ThreadOptions } from '../threads/threads.js';

const POLL_MS = 250;

/**
 * Returns once these stages have dealt with what the log holds now. A `run` that is up does that; with none, this
 * process does. Beside a `run` it takes on nothing but `dedup`, since that one may lack our models.
 */
export async function catchUp(
  stream: Stream,
  plan: Plan,
  stages: StageName[],
  { threads, logger }: { threads: ThreadOptions; logger: Logger },
): Promise<void> {
  const { log } = stream;
  const runHere = async (part: Partial<Plan>): Promise<void> => {
    const pipeline = await Pipeline.create(stream, { ...plan, ...part }, threads, logger);
    await pipeline.run(new AbortController().signal).finally(() => pipeline.close());
  };
  const idle = new MiningPool(plan.settings);
  const tasksNow = await planTasks(stream, { ...plan, stages }, idle, () => {});
  for (const task of await tasksNow()) {
    for (const hasPassed = await passingOf(log, task); !(await hasPassed());) {
      const running = await log.runningTasks();
      if (!running || running.includes(task.name)) await pause(POLL_MS);
      else if (task.stage === 'dedup') {
        const [source, target] = task.name.split('.')[1].split('-');
        await runHere({ stages: ['dedup'], models: [Model.empty({ source, target })], patterns: [] });
      } else if (running.length === 0) await runHere({});
      else break;
    }
  }
}
