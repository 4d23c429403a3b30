import { messageOf } from '../../records/errors.js';
import { TransientError } from '../log.js';

/** Failures that trying again cannot mend, by kafkajs's error type, name or code, each with its remedy. */
const lasting: [pattern: RegExp, remedy: string][] = [
  [/SASL_?AUTHENTICATION|UNSUPPORTED_SASL/i, 'Check kafka.sasl and the password in the environment.'],
  [/AUTHORIZATION_FAILED/, 'Allow this user the topics, groups and transactional ids that start with kafka.prefix.'],
  [/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/, "Name the broker's certificate authority in kafka.tls.ca."],
  [/MESSAGE_TOO_LARGE|RECORD_LIST_TOO_LARGE/, "Raise the topic's max.message.bytes to Kafka's default, 1048588."],
  [/INVALID_SESSION_TIMEOUT/, "Set kafka.sessionTimeout within the broker's group.min and max.session.timeout.ms."],
  [/INVALID_TRANSACTION_TIMEOUT/, "Raise the broker's transaction.max.timeout.ms."],
  [/INVALID_REPLICATION_FACTOR/, 'Lower kafka.replicationFactor.'],
  [/INVALID_TOPIC|POLICY_VIOLATION|INVALID_CONFIG/, 'Check kafka.prefix, or have the topics in topics/ made for you.'],
  [/INCONSISTENT_GROUP_PROTOCOL/, 'Another program uses this group: set kafka.prefix.'],
];

interface KafkaError extends Error {
  type?: string;
  code?: unknown;
  errors?: unknown[];
}

function causesOf(error: unknown): KafkaError[] {
  if (!(error instanceof Error)) return [];
  return [error, ...[error.cause, ...((error as KafkaError).errors ?? [])].flatMap(causesOf)];
}

export function hasType(error: unknown, ...types: string[]): boolean {
  return causesOf(error).some((cause) => types.includes(cause.type ?? ''));
}

/** Everything else counts as passing, a `TypeError` from inside kafkajs included: a new connection mends those too. */
export function explain(error: unknown, brokers: string[]): Error {
  const causes = causesOf(error);
  const labels = causes.map(({ name, type, code }) => `${name} ${type} ${String(code)}`).join(' ');
  const message = `Kafka at ${brokers.join(',')}: ${messageOf(causes.at(-1) ?? error).replace(/\.$/, '')}.`;
  const remedy = lasting.find(([pattern]) => pattern.test(labels))?.[1];
  return remedy ? new Error(`${message} ${remedy}`, { cause: error }) : new TransientError(message, { cause: error });
}
