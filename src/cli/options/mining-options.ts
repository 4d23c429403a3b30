import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import {
  defaultExtractSettings,
  extractKinds,
  fragmentMethodNames,
  sentenceMethodNames,
  UNJUDGED_THRESHOLD,
  type ExtractSettings,
} from '../../extract/settings.js';
import { defaultPairSettings } from '../../pair/settings.js';
import { ROUND_DOCUMENTS } from '../../learn/sample.js';
import { presets, type PresetName } from '../../pipeline/presets.js';
import { withDefaults, type MiningSettings } from '../../pipeline/settings.js';
import { eventTime, formatTime, oneOf } from '../config/values.js';
import { addCleanOptions, addDedupOptions, cleanSettingsOf, type CleanFlags } from './clean-options.js';
import { addEncoderOption, type EncoderFlags } from './encoder-option.js';
import { namesAmong, share, twinAccounts, wholeNumber } from './flag-values.js';

export interface MiningFlags
  extends CleanFlags, EncoderFlags, Partial<Omit<ExtractSettings, 'filter' | 'fragmentThreshold'>> {
  preset?: PresetName;
  window?: number;
  postWindow?: number;
  twins?: string[][];
  settle?: number;
  grace?: number;
  linkRetention?: number;
  maxDocuments?: number;
  partners?: number;
  siteMemory?: number;
  workers?: number;
  learn?: boolean;
  learnRound?: number;
}

/** One main thread pairs for all of them, and cannot feed many more. */
const defaultWorkers = Math.min(8, availableParallelism());

/**
 * The flags that `mine` and `run` share. Each is also a config key, so each has a parser, and its default is applied
 * in `miningSettingsOf` rather than by commander.
 */
export function addMiningOptions(command: Command): Command {
  const [pair, extract] = [defaultPairSettings, defaultExtractSettings];
  const time = (flag: string, help: string, ms: number): Command =>
    command.option(`${flag} <time>`, `${help} (default: ${formatTime(ms)})`, eventTime);
  command
    .option(
      '--extract <kinds>',
      `any of ${extractKinds.join(', ')} (default: ${extract.extract})`,
      namesAmong(extractKinds),
    )
    .option(
      '--sentence-method <name>',
      `${sentenceMethodNames.join(', ')} (default: ${extract.sentenceMethod})`,
      oneOf(...sentenceMethodNames),
    )
    .option(
      '--fragment-method <name>',
      `${fragmentMethodNames.join(', ')} (default: ${extract.fragmentMethod})`,
      oneOf(...fragmentMethodNames),
    )
    .option(
      '--threshold <probability>',
      `the least score of a kept pair (default: ${extract.threshold}; ${UNJUDGED_THRESHOLD} for a sentence method that is not judged)`,
      share,
    )
    .option('--no-judge', 'keep what auto and best propose, without the second judgement')
    .option(
      '--preset <name>',
      `a paper's settings: ${Object.keys(presets).join(', ')}`,
      oneOf(...Object.keys(presets)),
    );
  time('--window', 'how far apart two documents may be published', pair.windowMs);
  time('--post-window', 'the same for posts, unless --window is given', pair.postWindowMs);
  time('--settle', 'how long a document waits for a better partner', pair.settleMs);
  time('--grace', 'how far out of order a document may arrive', pair.graceMs);
  time('--link-retention', 'how long a document waits for another with its link', pair.retentionMs);
  command
    .option('--partners <n>', `the most partners that a document takes (default: ${pair.partners})`, wholeNumber(1))
    .option('--twins <accounts>', 'accounts that post the same in two languages, as a=b; repeatable', twinAccounts)
    .option(
      '--max-documents <n>',
      `the most in one language's window (default: ${pair.maxDocuments}, and of articles as many as the heap can index)`,
      wholeNumber(1),
    )
    .option(
      '--site-memory <n>',
      `articles remembered to learn what each site repeats; 0 for none (default: ${pair.siteMemory})`,
      wholeNumber(0),
    )
    .option('--learn', 'learn from the pairs as they are mined, and use that for later documents')
    .option(
      '--learn-round <n>',
      `documents between chances to change model (default: ${ROUND_DOCUMENTS})`,
      wholeNumber(1),
    )
    .option('--workers <n>', 'threads that extract; 1 starts none (default: the cores, up to 8)', wholeNumber(1));
  return addDedupOptions(addCleanOptions(addEncoderOption(command)));
}

/** Flags over the preset over the defaults. */
export async function miningSettingsOf(flags: MiningFlags): Promise<MiningSettings> {
  const { extract, sentenceMethod, fragmentMethod, threshold, partners, maxDocuments, twins, siteMemory } = flags;
  const times = {
    windowMs: flags.window,
    postWindowMs: flags.postWindow ?? flags.window,
    settleMs: flags.settle,
    graceMs: flags.grace,
    retentionMs: flags.linkRetention,
  };
  return withDefaults({
    preset: flags.preset,
    pair: { ...times, partners, maxDocuments, twins, siteMemory },
    extract: {
      extract,
      sentenceMethod,
      fragmentMethod,
      threshold,
      fragmentThreshold: threshold,
      judge: flags.judge === false ? false : undefined,
    },
    clean: await cleanSettingsOf(flags),
  });
}

/** Undefined while learning is off. */
export function roundDocumentsOf({ learn, learnRound = ROUND_DOCUMENTS }: MiningFlags): number | undefined {
  return learn ? learnRound : undefined;
}

export function workersOf({ workers = defaultWorkers }: MiningFlags): number {
  // More threads than this only use memory.
  return Math.min(workers, 4 * availableParallelism());
}
