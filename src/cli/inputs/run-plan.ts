import { Model } from '../../model/model.js';
import { loadModel } from '../../pipeline/model-file.js';
import type { Plan } from '../../pipeline/run/plan.js';
import { stageNames, type StageName } from '../../pipeline/run/task.js';
import type { ThreadOptions } from '../../pipeline/threads/threads.js';
import { UsageError } from '../../records/errors.js';
import { liveSourcesOf } from '../../sources/live/index.js';
import type { LiveSettings } from '../../sources/live/settings.js';
import { languagePairName, parseLanguagePair } from '../../text/language-tag.js';
import { languagePairOf } from '../messages/language-warnings.js';
import { miningSettingsOf, roundDocumentsOf, workersOf, type MiningFlags } from '../options/mining-options.js';
import { openVerifier } from './open-verifier.js';

/** Flags, environment and config file together. */
export type RunConfig = MiningFlags & {
  model?: string[];
  langs?: string[];
  stages?: StageName[];
  untilIdle?: boolean;
  host?: string;
  port?: number;
  token?: string;
  labels?: string;
  logLevel?: string;
  sources?: LiveSettings;
  shards: number;
  preparers: number;
  idleFlush: number;
  extractTimeout: number;
  maxRecordBytes: number;
};

export async function planOf(config: RunConfig, warn?: (message: string) => void): Promise<Plan> {
  const { stages = stageNames, shards, preparers, maxRecordBytes, untilIdle = false } = config;
  const trained = await Promise.all((config.model ?? []).map(loadModel));
  const lanes = trained.map(({ languages }) => languagePairName(languages));
  const twice = lanes.find((lane, i) => lanes.indexOf(lane) < i);
  if (twice) throw new UsageError(`Two models are for ${twice}. Give one --model for each language pair.`);
  const named = (config.langs ?? [])
    .flatMap((list) => list.split(','))
    .map((pair) => languagePairName(languagePairOf(pair)));
  const unseeded = [...new Set(named)].filter((lane) => !lanes.includes(lane));
  const models = [...trained, ...unseeded.map((lane) => Model.empty(parseLanguagePair(lane)))];
  if (models.length === 0 && stages.some((stage) => ['pair', 'extract', 'learn'].includes(stage))) {
    throw new UsageError('Give --model FILE from "paramine train", or --langs es-en to start from nothing.');
  }
  const onlyLearns = stages.every((stage) => stage === 'learn');
  const verifies = stages.some((stage) => stage === 'extract' || stage === 'learn');
  return {
    ...{
      stages,
      models,
      unseeded,
      shards,
      preparers,
      maxRecordBytes,
      untilIdle,
      idleFlushMs: untilIdle ? Infinity : config.idleFlush,
    },
    settings: await miningSettingsOf(config),
    sources: config.sources && stages.includes('sources') ? liveSourcesOf(config.sources) : [],
    roundDocuments: roundDocumentsOf({ ...config, learn: config.learn ?? (unseeded.length > 0 || onlyLearns) }),
    verifier: verifies ? await openVerifier(config, warn) : undefined,
  };
}

export function threadsOf(config: RunConfig): ThreadOptions {
  const workers = workersOf(config);
  return { threads: workers > 1 ? workers : 0, timeoutMs: config.extractTimeout };
}
