import type { Verifier } from '../../encoder/verifier.js';
import type { Warn } from '../../log/log.js';
import type { Stream } from '../../log/stream.js';
import type { Model } from '../../model/model.js';
import { UsageError } from '../../records/errors.js';
import { languagesOf } from '../../records/pairs.js';
import type { LiveSource } from '../../sources/live/source.js';
import { languagePairName } from '../../text/language-tag.js';
import type { OwnOperators } from '../flow/own-operators.js';
import { LabelStore } from '../labels/label-store.js';
import type { MiningSettings } from '../settings.js';
import type { MiningPool } from '../threads/mining-pool.js';
import { DropSampler } from './drop-sampler.js';
import { ModelShelf } from './model-shelf.js';
import type { StageName, TaskData } from './task.js';
import { dedupTask } from './tasks/dedup-task.js';
import { extractTask } from './tasks/extract-task.js';
import { learnTask } from './tasks/learn-task.js';
import { pairTask, type PairTaskState } from './tasks/pair-task.js';
import { prepareTask } from './tasks/prepare-task.js';
import { preparersStateIn } from './tasks/preparers.js';
import { sourceTasks } from './tasks/source-task.js';
import type { Task } from './work.js';

export interface Plan {
  stages: readonly StageName[];
  /** One for each language pair. */
  models: Model[];
  settings: MiningSettings;
  operators?: OwnOperators;
  /** Whoever opened it closes it. */
  verifier?: Verifier;
  sources: LiveSource[];
  shards: number;
  /** How many tasks prepare; no fewer than the log has had. */
  preparers?: number;
  /** Set while learning is on. */
  roundDocuments?: number;
  /** The language pairs that have no seed, and so teach themselves while learning is on. */
  unseeded?: string[];
  idleFlushMs: number;
  maxRecordBytes: number;
  untilIdle: boolean;
  /** The verdicts that learning heeds; by default the log's own. */
  labels?: LabelStore;
}

/** The windows that the log has state for. */
export async function pairTasksOf(stream: Stream): Promise<TaskData<PairTaskState>[]> {
  const checkpoints = [...(await stream.log.checkpoints())].filter(([task]) => task.startsWith('pair.'));
  return checkpoints.map(([, { data }]) => data as unknown as TaskData<PairTaskState>);
}

/** The tasks that this process offers to run, in the order of their stages. */
export async function planTasks(stream: Stream, plan: Plan, pool: MiningPool, warn: Warn): Promise<Task[]> {
  const { models, settings, shards, roundDocuments, operators, verifier } = plan;
  const shelf = new ModelShelf(stream, models);
  const windows = (await pairTasksOf(stream)).map(({ own }) => own);
  // `dedup` needs no model, so alone it takes the language pairs from the log.
  const lanes = [
    ...new Set(models.length > 0 ? models.map((m) => languagePairName(m.languages)) : windows.map((w) => w.lane!)),
  ];
  const clash = windows.find((window) => lanes.includes(window.lane!) && window.shards !== shards);
  if (clash) {
    throw new UsageError(
      `shards is ${shards}, but the window of ${clash.lane} has ${clash.shards}. Keep that, or start a new log.`,
    );
  }
  const partitions = (await stream.log.ranges('document-pairs')).length;
  if ((await stream.log.ranges('mined')).length !== partitions) {
    throw new Error(
      'The topics document-pairs and mined need the same number of partitions. Run "paramine topics create".',
    );
  }
  const languages = languagesOf(models);
  const upTo = (length: number): number[] => Array.from({ length }, (_, i) => i);
  const preparers = Math.max(plan.preparers ?? 1, preparersStateIn(await stream.log.checkpoints()).preparers);
  const shared = { settings, pool, operators, verifier };
  const drops = (await stream.has('dropped')) ? new DropSampler() : undefined;
  const { labels = new LabelStore(stream, undefined, warn) } = plan;
  const tasks = [
    ...sourceTasks(plan.sources, {
      ignoreOptOuts: settings.clean.ignoreOptOuts,
      once: plan.untilIdle,
      languages: [...new Set(lanes.flatMap((lane) => lane.split('-')))],
    }),
    ...upTo(preparers).map((index) => prepareTask({ ...plan, languages, shared, index, preparers })),
    ...lanes.flatMap((lane) =>
      upTo(shards).map((shard) =>
        pairTask({ lane, shard, shards, shelf, roundDocuments, shared, isUnseeded: plan.unseeded?.includes(lane) }),
      ),
    ),
    ...upTo(partitions).map((partition) => extractTask({ partition, shelf, shared, drops })),
    ...lanes.map((lane) => dedupTask({ lane, shards, drops, shared })),
    ...(roundDocuments ? lanes.map((lane) => learnTask({ lane, shelf, labels, shared })) : []),
  ];
  return tasks.filter(({ stage }) => plan.stages.includes(stage));
}
