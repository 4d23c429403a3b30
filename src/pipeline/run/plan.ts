import type { Verifier } from '../../encoder/verifier.js';
import type { Warn } from '../../log/log.js';
import type { Stream } from '../../log/stream.js';
import type { Model } from '../../model/model.js';
import { UsageError } from '../../records/errors.js';
import { type LanguagePair, languagesOf } from '../../records/pairs.js';
import type { LiveSource } from '../../sources/live/source.js';
import { languagePairName } from '../../text/language-tag.js';
import type { OwnOperators } from '../flow/own-operators.js';
import { pairsFound } from '../language-pairs.js';
import { LabelStore } from '../labels/label-store.js';
import type { MiningSettings } from '../settings.js';
import type { MiningPool } from '../threads/mining-pool.js';
import { DropSampler } from './drop-sampler.js';
import { ModelShelf } from './model-shelf.js';
import { type StageName, stageNames, type TaskData } from './task.js';
import { dedupTask } from './tasks/dedup-task.js';
import { extractTask } from './tasks/extract-task.js';
import { learnTask } from './tasks/learn-task.js';
import { pairTask, type PairTaskState } from './tasks/pair-task.js';
import { censusIn, prepareTask } from './tasks/prepare-task.js';
import { preparersStateIn } from './tasks/preparers.js';
import { sourceTasks } from './tasks/source-task.js';
import type { Task } from './work.js';

export interface Plan {
  stages: readonly StageName[];
  /** One for each language pair. */
  models: Model[];
  /** Such as `*-en`. Each language pair that one of them finds in the stream joins, with no seed. */
  patterns?: LanguagePair[];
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

/** The language pairs that the plan's patterns have found in the log so far. */
export async function pairsFoundIn(stream: Stream, { models, patterns = [] }: Plan): Promise<LanguagePair[]> {
  if (patterns.length === 0) return [];
  const known = (await pairTasksOf(stream))
    .map(({ own }) => own.lane!.split('-'))
    .map(([source, target]) => ({ source, target }));
  const named = models.map(({ languages }) => languages);
  return pairsFound(patterns, censusIn(await stream.log.checkpoints()), named, known);
}

/** Whether its language pairs are those of the log, so that it may gain tasks as it runs. */
export const mayGrow = ({ models, patterns = [], stages }: Plan): boolean =>
  patterns.length > 0 || (models.length === 0 && stages.includes('dedup'));

/**
 * Gives what lists the tasks that this process can run as the log stands, in the order of their stages. A language pair's
 * tasks read the log from its start, so it makes no difference when they join.
 */
export async function planTasks(
  stream: Stream,
  plan: Plan,
  pool: MiningPool,
  warn: Warn,
): Promise<() => Promise<Task[]>> {
  const { models, patterns = [], settings, shards, roundDocuments, operators, verifier } = plan;
  const shelf = new ModelShelf(stream, models, patterns);
  const partitions = (await stream.log.ranges('document-pairs')).length;
  if ((await stream.log.ranges('mined')).length !== partitions) {
    throw new Error(
      'The topics document-pairs and mined need the same number of partitions. Run "paramine topics create".',
    );
  }
  const languages = languagesOf(models, patterns);
  const upTo = (length: number): number[] => Array.from({ length }, (_, i) => i);
  const preparers = Math.max(plan.preparers ?? 1, preparersStateIn(await stream.log.checkpoints()).preparers);
  const shared = { settings, pool, operators, verifier };
  const drops = (await stream.has('dropped')) ? new DropSampler() : undefined;
  const { labels = new LabelStore(stream, undefined, warn) } = plan;
  const lanesNow = async (): Promise<{ lanes: string[]; found: string[] }> => {
    const windows = (await pairTasksOf(stream)).map(({ own }) => own);
    const found = (await pairsFoundIn(stream, plan)).map(languagePairName);
    const named = models.map((model) => languagePairName(model.languages));
    // `dedup` needs no model, so alone it takes the language pairs from the log.
    const lanes = [...new Set(languages.length > 0 ? [...named, ...found] : windows.map(({ lane }) => lane!))];
    const clash = windows.find((window) => lanes.includes(window.lane!) && window.shards !== shards);
    if (!clash) return { lanes, found };
    throw new UsageError(
      `shards is ${shards}, but the window of ${clash.lane} has ${clash.shards}. Keep that, or start a new log.`,
    );
  };
  const common = [
    ...sourceTasks(plan.sources, {
      ignoreOptOuts: settings.clean.ignoreOptOuts,
      once: plan.untilIdle,
      languages:
        languages.length > 0 ? languages : [...new Set((await lanesNow()).lanes.flatMap((lane) => lane.split('-')))],
    }),
    ...upTo(preparers).map((index) => prepareTask({ ...plan, languages, shared, index, preparers })),
    ...upTo(partitions).map((partition) => extractTask({ partition, shelf, shared, drops })),
  ];
  const tasksOf = (lane: string, isFound: boolean): Task[] => {
    const isUnseeded = isFound || plan.unseeded?.includes(lane);
    return [
      ...upTo(shards).map((shard) => pairTask({ lane, shard, shards, shelf, roundDocuments, shared, isUnseeded })),
      dedupTask({ lane, shards, drops, shared }),
      ...(roundDocuments ? [learnTask({ lane, shelf, labels, shared })] : []),
    ].map((task) => ({ ...task, joinsLate: isFound }));
  };
  return async () => {
    const { lanes, found } = await lanesNow();
    const tasks = [...common, ...lanes.flatMap((lane) => tasksOf(lane, found.includes(lane)))];
    return stageNames.flatMap((name) =>
      plan.stages.includes(name) ? tasks.filter(({ stage }) => stage === name) : [],
    );
  };
}
