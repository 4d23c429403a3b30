import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { Stream } from '../../log/stream.js';
import { loadTopics } from '../../log/topics.js';
import { InputError, UsageError } from '../../records/errors.js';
import { formatCount } from '../../text/format-count.js';
import { configOf, streamSettingsOf, warnOnStandardError } from '../config/stream-settings.js';
import { wholeNumber } from '../options/flag-values.js';
import { addStreamOptions, type StreamFlags } from '../options/log-options.js';

async function create(flags: StreamFlags): Promise<void> {
  const settings = streamSettingsOf(await configOf(flags));
  const { location } = settings;
  const stream = await Stream.connect(settings, warnOnStandardError);
  try {
    const changed = await stream.log.createTopics(stream.topics, true);
    const isKafka = typeof location !== 'string';
    for (const { name } of stream.topics.filter(({ schema }) => schema || isKafka)) {
      const outcome = changed.includes(name) ? 'done' : 'already there';
      process.stdout.write(`${isKafka ? location.prefix : ''}${name}: ${outcome}\n`);
    }
    await stream.log.checkTopics?.(stream.topics);
  } finally {
    await stream.close();
  }
}

async function shrink({ scratch, ...flags }: StreamFlags & { scratch?: string }): Promise<void> {
  const settings = streamSettingsOf(await configOf(flags));
  const { location } = settings;
  if (typeof location !== 'string')
    throw new UsageError('Kafka gives space back by itself. Name a folder with --state.');
  if (!existsSync(join(location, 'log.mdb'))) throw new InputError(`There is no state folder ${location}.`);
  const { shrinkFolder } = await import('../../log/embedded/shrink.js');
  const { bytesBefore, bytesAfter, expired } = shrinkFolder(location, loadTopics(settings), scratch);
  const [before, after] = [bytesBefore, bytesAfter].map((bytes) => `${(bytes / 1e6).toFixed(1)} MB`);
  process.stderr.write(`${location}: ${before} before, ${after} now; ${formatCount(expired)} records had expired.\n`);
}

export function define(command: Command): void {
  const example = '\nExample:\n  paramine topics create --brokers 127.0.0.1:9092 --partitions 12';
  command.description("manage the pipeline's topics").addHelpText('after', example);
  addStreamOptions(command.command('create'))
    .description('create the topics that are missing; safe to repeat')
    .option('--partitions <n>', 'of document-pairs and mined, which grow to this (default: 4)', wholeNumber(1))
    .addHelpText('after', example)
    .action(create);
  addStreamOptions(command.command('shrink'))
    .description("give a state folder's unused space back to the disk; stop every other command on it first")
    .option('--scratch <folder>', 'make the copy there, on another disk, when this one is full')
    .addHelpText(
      'after',
      '\nRecords that have been read and are past their retention are left out, so lower retention.* to free more.\n' +
        '\nExample:\n  PARAMINE_RETENTION_NEWS=1d paramine topics shrink --state state --scratch /mnt/other',
    )
    .action(shrink);
}
