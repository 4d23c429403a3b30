import type { Command, Option } from 'commander';
import { loadTopics } from '../../log/topics.js';
import { logDefaults } from '../../pipeline/settings.js';
import { checked } from '../../records/checked.js';
import { wholeNumber } from '../options/flag-values.js';
import {
  clockTime,
  finiteClockTime,
  formatTime,
  namedValues,
  oneOf,
  token,
  topicPrefix,
  webAddress,
  yesOrNo,
} from './values.js';

/** One setting: the only place that holds its type, default and help. The reference page is generated from these. */
export interface Setting {
  /** Dots stand for nesting in YAML. */
  key: string;
  help: string;
  default?: string;
  /** Called for each item of a list, with the result so far. Without it the value is the text. */
  parse?(value: string, before: never): unknown;
  /** Takes the YAML value whole, in place of `parse`, for a setting with a shape of its own. */
  read?(value: unknown, folder: string): Promise<unknown>;
  /** In a config file, it is relative to that file. A value that may be a name is so only if that path is there. */
  path?: boolean | 'or-name';
  /** Taken from the environment only, and never shown. */
  secret?: boolean;
  flag?: string;
}

async function readSources(value: unknown, folder: string): Promise<unknown> {
  const { liveSourcesSchema } = await import('../../sources/live/settings.js');
  return { ...checked(liveSourcesSchema, value, 'sources'), folder };
}

/** The settings that have no flag. */
export const fileSettings: Setting[] = [
  { key: 'version', default: '1', parse: oneOf('1'), help: 'the format of the config file' },
  {
    key: 'sources',
    read: readSources,
    help: 'feeds and timelines that `run` follows; see [live sources](sources.md)',
  },
  {
    key: 'dropPartial',
    parse: yesOrNo,
    help: 'set to false for `export` and `filter` to keep the pairs judged partial',
  },
  { key: 'token', secret: true, parse: token, help: 'what the [dashboard](review.md#access) asks for' },
  { key: 'kafka.prefix', parse: topicPrefix, help: 'goes before every topic, group and transactional id' },
  { key: 'kafka.tls.enabled', parse: yesOrNo, help: 'connect with TLS; implied by the other `kafka.tls` keys' },
  { key: 'kafka.tls.ca', path: true, help: "PEM file of the authority behind the brokers' certificates" },
  { key: 'kafka.tls.cert', path: true, help: 'PEM file of our certificate, for mutual TLS' },
  { key: 'kafka.tls.key', path: true, help: 'PEM file of its private key' },
  {
    key: 'kafka.sasl.mechanism',
    parse: oneOf('plain', 'scram-sha-256', 'scram-sha-512', 'oauthbearer'),
    help: 'plain, scram-sha-256, scram-sha-512 or oauthbearer',
  },
  { key: 'kafka.sasl.username', help: 'the SASL user, or the OAuth client id' },
  { key: 'kafka.sasl.password', secret: true, help: "that user's password, or the client's secret" },
  { key: 'kafka.sasl.tokenUrl', parse: webAddress, help: 'for oauthbearer: where client credentials buy a token' },
  { key: 'kafka.sasl.scope', help: 'the scope to ask for there' },
  { key: 'kafka.sasl.tokenFile', path: true, help: 'for oauthbearer: a file with the token, read at each login' },
  { key: 'kafka.sasl.extensions', parse: namedValues, help: 'for oauthbearer: a list such as `logicalCluster=lkc-1`' },
  {
    key: 'kafka.replicationFactor',
    parse: wholeNumber(1),
    help: 'copies of each new topic (default: 3, or as many as there are brokers)',
  },
  {
    key: 'kafka.sessionTimeout',
    default: formatTime(logDefaults.sessionTimeoutMs),
    parse: finiteClockTime,
    help: 'how long a process may be silent before its tasks move to others',
  },
  {
    key: 'kafka.connectTimeout',
    default: formatTime(logDefaults.connectTimeoutMs),
    parse: finiteClockTime,
    help: 'how long to try for a first connection',
  },
  {
    key: 'kafka.transactionTimeout',
    default: '30s',
    parse: finiteClockTime,
    help: "how long a commit may take, and so how long a dead writer's open transaction can hold readers up",
  },
  { key: 'schemaRegistry.url', parse: webAddress, help: 'a Confluent Schema Registry; switches to its framing' },
  { key: 'schemaRegistry.username', help: 'the user for basic authentication' },
  { key: 'schemaRegistry.password', secret: true, help: "that user's password" },
  {
    key: 'skipUnknownSchemas',
    parse: yesOrNo,
    help: 'take a record whose schema cannot be had for a bad record, in place of [stopping at it](topics.md#a-schema-registry)',
  },
  {
    key: 'partitions',
    parse: wholeNumber(1),
    help: 'partitions of a new `document-pairs` and `mined`, and so the most processes that can extract (default: 4)',
  },
  ...loadTopics()
    .filter(({ schema, retentionDays }) => schema && (retentionDays !== null || schema === 'mined-pair'))
    .map(({ name, retentionDays }) => ({
      key: `retention.${name}`,
      default: retentionDays === null ? 'forever' : `${retentionDays}d`,
      parse: clockTime,
      help: `how long \`${name}\` keeps a record`,
    })),
  {
    key: 'preparers',
    default: '1',
    parse: wholeNumber(1),
    help: 'tasks that read the input topics and prepare documents, a partition each; it can be raised, and not lowered',
  },
  { key: 'shards', default: '1', parse: wholeNumber(1), help: "parts of each language pair's window; fixed once run" },
  {
    key: 'idleFlush',
    default: formatTime(logDefaults.idleFlushMs),
    parse: clockTime,
    help: 'when no document comes for this long, release what waits to settle; or `never`',
  },
  {
    key: 'extractTimeout',
    default: formatTime(logDefaults.timeoutMs),
    parse: finiteClockTime,
    help: 'a record that holds a worker thread longer becomes a dead letter',
  },
  {
    key: 'maxRecordBytes',
    default: String(logDefaults.maxRecordBytes),
    parse: wholeNumber(1000),
    help: 'a larger input record becomes a dead letter',
  },
];

function settingOf(option: Option): Setting {
  const takesValue = option.required || option.optional;
  return {
    key: option.attributeName(),
    flag: option.long,
    help: option.negate ? `set to false to ${option.description}` : option.description,
    parse: takesValue ? (option.parseArg as Setting['parse']) : yesOrNo,
    path: option.flags.includes('<name-or-') ? 'or-name' : /<(file|folder|model|path)>/i.test(option.flags),
  };
}

/** Every flag of a command is also a key, so the two cannot drift apart. */
export function settingsOf(command: Command): Setting[] {
  const all = command.options.filter((option) => option.long !== '--config').map(settingOf);
  // A flag and its negation are one key.
  return all.filter(({ key }, at) => all.findIndex((other) => other.key === key) === at);
}

/** `kafka.sasl.password` is PARAMINE_KAFKA_SASL_PASSWORD. */
export function variableOf({ key }: Setting): string {
  return `PARAMINE_${key.replace(/(?<=[a-z])(?=[A-Z])|[.-]/g, '_').toUpperCase()}`;
}
