import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { exportLog, type ShardChoices } from '../../pipeline/export/export-log.js';
import { labelsPathOf } from '../../pipeline/labels/label-store.js';
import { shardDefaults } from '../../pipeline/settings.js';
import { InputError, UsageError } from '../../records/errors.js';
import { pairKinds } from '../../records/pairs.js';
import type { Manifest } from '../../sinks/export/manifest.js';
import { chooseFormat, formatNames } from '../../sinks/formats.js';
import { formatCount } from '../../text/format-count.js';
import { configOf, openStream, secretsOf, warnOnStandardError as warn } from '../config/stream-settings.js';
import type { Values } from '../config/load.js';
import { clockTime } from '../config/values.js';
import { addSelectionOptions, addVerdictOptions, type CleanFlags, cleanSettingsOf } from '../options/clean-options.js';
import { namesAmong, share, wholeNumber } from '../options/flag-values.js';
import { addStreamOptions, type StreamFlags } from '../options/log-options.js';
import { addWritingOptions } from '../outputs/pair-outputs.js';
import { exitWithin, stopSignal } from '../process/stop-signal.js';

interface ExportFlags extends StreamFlags, CleanFlags, Omit<ShardChoices, 'format' | 'shardIntervalMs'> {
  format?: string;
  shardInterval?: number;
  labels?: string;
  dropPartial?: boolean;
}

const STOP_SECONDS = 30;

function summary(folder: string, { pairs, shards, dropped }: Manifest): string {
  const drops = Object.entries(dropped).map(([reason, count]) => `${reason} ${formatCount(count)}`);
  const leftOut = drops.length > 0 ? `; left out: ${drops.join(', ')}` : '';
  return `${folder} holds ${formatCount(pairs)} pairs in ${formatCount(shards.length)} shards${leftOut}`;
}

/** Shards never change, so a user who has judged since one was cut must not think that it now follows the verdicts. */
function noteLaterVerdicts(labels: string, { shards }: Manifest): void {
  const judgedMs = statSync(labels, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const older = shards.filter(({ createdAt }) => Date.parse(createdAt) < Math.floor(judgedMs)).length;
  if (older === 0) return;
  const which = older === 1 ? '1 shard was' : `${formatCount(older)} shards were`;
  warn(`${which} cut before the last change to ${labels}. To apply every verdict, export to a new folder.`);
}

async function run(command: string[], flags: ExportFlags): Promise<void> {
  // A stray word must not be run as a program.
  if (command.length > 0 && process.argv.at(-command.length - 1) !== '--') {
    throw new UsageError(`Unexpected "${command[0]}". A command to run on each shard goes after --.`);
  }
  const { state, brokers, config, untilIdle } = flags;
  if (flags.labels !== undefined && !existsSync(flags.labels))
    throw new InputError(`Cannot read the labels in ${flags.labels}: there is no such file.`);
  // Commander gives `dedup` as true when its flag is missing, which must not override the config file.
  const values = await configOf({
    ...flags,
    dedup: flags.dedup && undefined,
  } as StreamFlags);
  const { labels, dropPartial = true } = values as ExportFlags & Values;
  const clean = await cleanSettingsOf(values);
  const format = flags.format === undefined ? undefined : chooseFormat(flags.format);
  const stop = stopSignal();
  const clock = exitWithin(stop, STOP_SECONDS);
  // A folder that has been begun had a log, so that log will not turn up by waiting.
  const waits = !untilIdle && !existsSync(join(flags.out, 'manifest.json'));
  const needs = { topics: ['parallel', 'retractions'], waitUntil: waits ? stop : undefined };
  const stream = await openStream({ state, brokers, config }, needs);
  try {
    const selection = { ...clean, labels, dropPartial, secrets: secretsOf(values), untilIdle, signal: stop, warn };
    const manifest = await exportLog(stream, selection, {
      ...flags,
      format,
      shardIntervalMs: flags.shardInterval ?? shardDefaults.intervalMs,
      command,
      whileCommandEnds: clock.pauseFor,
      onShard: ({ path, pairs }) => console.error(`${path}: ${formatCount(pairs)} pairs`),
    });
    noteLaterVerdicts(labels ?? labelsPathOf(stream.location), manifest);
    console.error(summary(flags.out, manifest));
  } finally {
    await stream.close();
  }
}

export function define(command: Command): void {
  addWritingOptions(addVerdictOptions(addSelectionOptions(addStreamOptions(command))))
    .description('follow the parallel topic, and write it as numbered shards with a manifest')
    .usage('--out <folder> [options] [-- command...]')
    .argument('[command...]', 'after --, a program to run on each shard; {shard} stands for its path')
    .requiredOption('--out <folder>', 'where the shards go; a later call goes on where this one stopped')
    .option('--until-idle', 'end once what is already in the log is exported')
    .option('--format <name>', `${formatNames.join(', ')} (default: jsonl)`)
    .option('--gzip', 'compress the shards')
    .option('--shard-size <pairs>', 'cut shards when this many pairs wait', wholeNumber(1), shardDefaults.pairs)
    .option('--shard-interval <time>', 'cut shards when a pair has waited this long (default: 1h)', clockTime)
    .option('--min-score <score>', 'take only pairs that score this or more', share)
    .option('--kind <kinds>', 'take only sentence, fragment or passage pairs', namesAmong(pairKinds))
    .option('--origin <kinds>', 'take only pairs from article, post or page', namesAmong(['article', 'post', 'page']))
    .option('--held-out <share>', 'the share of stories for the heldout split, such as 1%', share)
    .option('--labels <file>', "verdicts to apply, beside those in the log and the state folder's labels.jsonl")
    .option('--no-dedup', 'keep pairs that lie inside another')
    .addHelpText(
      'after',
      '\nExamples:\n  paramine export --state state --out corpus --format tsv --held-out 1% --until-idle\n' +
        "  paramine export --brokers 127.0.0.1:9092 --out corpus --shard-interval 6h -- ./train.sh '{shard}'",
    )
    .action(run);
}
