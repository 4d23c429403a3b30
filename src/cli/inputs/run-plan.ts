import type { Plan } from '../../pipeline/run/plan.js';
import { stageNames, type StageName } from '../../pipeline/run/task.js';
import type { ThreadOptions } from '../../pipeline/threads/threads.js';
import { liveSourcesOf } from '../../sources/live/index.js';
import type { LiveSettings } from '../../sources/live/settings.js';
import { languagePairName } from '../../text/language-tag.js';
import { miningSettingsOf, roundDocumentsOf, workersOf, type MiningFlags } from '../options/mining-options.js';
import { noLanguagePair, wantedBy } from './mine-models.js';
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
  const { lanes, patterns } = await wantedBy(config);
  const models = lanes.map(({ model }) => model);
  const unseeded = lanes.flatMap(({ model, isTrained }) => (isTrained ? [] : languagePairName(model.languages)));
  if (lanes.length + patterns.length === 0 && stages.some((stage) => ['pair', 'extract', 'learn'].includes(stage))) {
    throw noLanguagePair();
  }
  const onlyLearns = stages.every((stage) => stage === 'learn');
  const verifies = stages.some((stage) => stage === 'extract' || stage === 'learn');
  return {
    ...{
      stages,
      models,
      patterns,
      unseeded,
      shards,
      preparers,
      maxRecordBytes,
      untilIdle,
      idleFlushMs: untilIdle ? Infinity : config.idleFlush,
    },
    settings: await miningSettingsOf(config),
    sources: config.sources && stages.includes('sources') ? liveSourcesOf(config.sources) : [],
    roundDocuments: roundDocumentsOf({
      ...config,
      learn: config.learn ?? (unseeded.length + patterns.length > 0 || onlyLearns),
    }),
    verifier: verifies ? await openVerifier(config, warn) : undefined,
  };
}

export function threadsOf(config: RunConfig): ThreadOptions {
  const workers = workersOf(config);
  return { threads: workers > 1 ? workers : 0, timeoutMs: config.extractTimeout };
}
