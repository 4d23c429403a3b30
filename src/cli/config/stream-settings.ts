import { Command } from 'commander';
import type { Needs } from '../../log/existing.js';
import type { Warn } from '../../log/log.js';
import type { Stream, StreamSettings } from '../../log/stream.js';
import { dayMs } from '../../log/topics.js';
import { UsageError } from '../../records/errors.js';
import type { LiveSettings } from '../../sources/live/settings.js';
import { secretsIn } from '../../text/addresses.js';
import { joinedExclusions } from '../options/host-options.js';
import { defaultFolder, type StreamFlags } from '../options/log-options.js';
import { kafkaSettingsOf } from './kafka.js';
import { defaultValues, environmentValues, fileValues, type Values } from './load.js';
import { fileSettings, settingsOf, type Setting } from './settings.js';

export async function allSettings(): Promise<Setting[]> {
  const { addRunOptions } = await import('../options/run-options.js');
  return [...settingsOf(addRunOptions(new Command())), ...fileSettings];
}

/** Defaults, then the config file, then the environment, then flags. */
export async function configOf(flags: StreamFlags, environment = process.env): Promise<Values> {
  const settings = await allSettings();
  const path = flags.config ?? environment.PARAMINE_CONFIG;
  const layers = [
    path ? await fileValues(settings, path) : {},
    environmentValues(settings, environment),
    Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined)),
  ];
  return layers.reduce((below, layer) => {
    if (layer.state && layer.brokers) throw new UsageError('Both state and brokers are set. Choose one log.');
    const choosesLog = layer.state ?? layer.brokers;
    const log = choosesLog ? { state: undefined, brokers: undefined } : {};
    return { ...below, ...log, ...layer, ...joinedExclusions(below, layer) };
  }, defaultValues(settings));
}

export function streamSettingsOf(config: Values): StreamSettings {
  const text = (key: string): string | undefined => config[key] as string | undefined;
  const retentions = Object.entries(config).filter(([key]) => key.startsWith('retention.')) as [string, number][];
  const url = text('schemaRegistry.url');
  return {
    location: config.brokers ? kafkaSettingsOf(config) : (text('state') ?? defaultFolder),
    registry: url
      ? { url, username: text('schemaRegistry.username'), password: text('schemaRegistry.password') }
      : undefined,
    skipUnknownSchemas: config.skipUnknownSchemas as boolean | undefined,
    partitions: config.partitions as number | undefined,
    retentionDays: Object.fromEntries(
      retentions.map(([key, ms]) => [key.split('.')[1], ms < Infinity ? ms / dayMs : null]),
    ),
  };
}

/** The secrets in the addresses of the feeds. */
export function secretsOf({ sources }: Values): string[] {
  return (sources as LiveSettings | undefined)?.feeds?.flatMap(({ url }) => secretsIn(url)) ?? [];
}

export const warnOnStandardError: Warn = (message) => void process.stderr.write(`paramine: ${message}\n`);

/** The log that the flags, environment and config file name, for a command that only uses what is there. */
export async function openStream(flags: StreamFlags, needs: Needs = {}): Promise<Stream> {
  const settings = streamSettingsOf(await configOf(flags));
  return (await import('../../log/existing.js')).openExisting(settings, needs, warnOnStandardError);
}

export async function withStream<T>(
  flags: StreamFlags,
  use: (stream: Stream) => Promise<T>,
  needs?: Needs,
): Promise<T> {
  const stream = await openStream(flags, needs);
  try {
    return await use(stream);
  } finally {
    await stream.close();
  }
}
