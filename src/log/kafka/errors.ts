import { messageOf } from '../../records/errors.js';
import { TopicRemadeError, TransientError } from '../log.js';
import { createErrorFromCode } from './internals.js';

/** A failure that trying again cannot mend, whose message already has the cause and the remedy. */
export class LastingError extends Error {}

/** Passing, since it may have been deleted in order to be made again, or a broker may not have heard of it yet. */
export class MissingTopicError extends Error {
  constructor(topic: string) {
    super(`there is no topic ${topic}`);
  }
}

/** The errors that the protocol guide's table calls retriable, among those newer than kafkajs 2.2.4. */
const newerRetriable = [89, 100, 103, 106, 122, 123, 133];

/** Not retriable on the same producer or membership, by that table. We start again with new ones, which mends them. */
const mendedByStartingAgain = [
  ...[8, 11, 22, 25, 27, 79], // a broker that is going away; a rebalance
  ...[45, 46, 47, 48, 49, 51, 52, 55, 59, 90, 120], // a transaction that was fenced, timed out or is still ending
  34, // ILLEGAL_SASL_STATE, as when a login is renewed just as it ends
  -1, // UNKNOWN_SERVER_ERROR, which a broker that is shutting down gives too
];

/** By kafkajs's error type, name or code. */
const remedies: [pattern: RegExp, remedy: string][] = [
  [/SASL_?AUTHENTICATION|UNSUPPORTED_SASL/i, 'Check kafka.sasl and the password in the environment.'],
  [/GROUP_AUTHORIZATION/, 'Allow this user to Read the groups that start with kafka.prefix and "paramine".'],
  [/ID_AUTHORIZATION/, 'Allow this user to Write the transactional ids that start with kafka.prefix and "paramine".'],
  [
    /AUTHORIZATION_FAILED/,
    "Add the user's missing right; docs/reference/operations.md lists those that each command needs.",
  ],
  [/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/, "Name the broker's certificate authority in kafka.tls.ca."],
  [/MESSAGE_TOO_LARGE|RECORD_LIST_TOO_LARGE/, "Raise the topic's max.message.bytes to Kafka's default, 1048588."],
  [
    /INVALID_RECORD/,
    'A compacted topic takes no record without a key: give each document an id, or set cleanup.policy=delete.',
  ],
  [/INVALID_TIMESTAMP/, "Set this machine's clock, or widen the topic's message.timestamp limits."],
  [/INVALID_SESSION_TIMEOUT/, "Set kafka.sessionTimeout within the broker's group.min and max.session.timeout.ms."],
  [/INVALID_TRANSACTION_TIMEOUT/, "Raise the broker's transaction.max.timeout.ms, or lower kafka.transactionTimeout."],
  [/INVALID_REPLICATION_FACTOR/, 'Lower kafka.replicationFactor.'],
  [/INVALID_TOPIC|POLICY_VIOLATION|INVALID_CONFIG/, 'Check kafka.prefix, or have the topics in topics/ made for you.'],
  [/INCONSISTENT_GROUP_PROTOCOL/, 'Another program uses this group: set kafka.prefix.'],
  [/GROUP_MAX_SIZE/, "Run fewer processes, or raise the broker's group.max.size."],
  [/UNSUPPORTED_VERSION|DoesNotSupportApiKey/, 'Paramine needs Kafka 2.3 or later, with transactions.'],
];

interface KafkaError extends Error {
  type?: string;
  code?: unknown;
  retriable?: boolean;
  errors?: unknown[];
  /** What the request was about, such as `the topic news`. */
  about?: string;
  reason?: string | null;
}

function causesOf(error: unknown): KafkaError[] {
  if (!(error instanceof Error)) return [];
  return [error, ...[error.cause, ...((error as KafkaError).errors ?? [])].flatMap(causesOf)];
}

export function hasType(error: unknown, ...types: string[]): boolean {
  return causesOf(error).some((cause) => types.includes(cause.type ?? cause.name));
}

/** Adds what the request was about, for the message. */
export function concerning(about: string, error: unknown): Error {
  return Object.assign(new Error(messageOf(error), { cause: error }), { about });
}

/** `reason` is the broker's own, in the answers that carry one. */
export function protocolError(code: number, about: string, reason?: string | null): Error {
  const error = createErrorFromCode(code);
  return concerning(about, Object.assign(error, { reason }));
}

export function topicError(code: number, topic: string, reason?: string | null): Error {
  return protocolError(code, `the topic ${topic}`, reason);
}

function isRefusal({ name, code, retriable, message }: KafkaError): boolean {
  if (name !== 'KafkaJSProtocolError' || retriable) return false;
  // kafkajs keeps a code that it does not know in its message alone.
  const number = Number(/^Unknown error code (\d+)/.exec(message)?.[1] ?? code);
  return !newerRetriable.includes(number) && !mendedByStartingAgain.includes(number);
}

/** What is not a refusal counts as passing, a `TypeError` from inside kafkajs included: a new connection mends those too. */
export function explain(error: unknown, brokers: string[]): Error {
  const causes = causesOf(error);
  const own = causes.find((cause) => cause instanceof LastingError || cause instanceof TopicRemadeError);
  if (own) return own;
  const about = causes.find((cause) => cause.about)?.about;
  const reason = (causes.find((cause) => cause.reason)?.reason ?? messageOf(causes.at(-1) ?? error)).replace(/\.$/, '');
  const message = `Kafka at ${brokers.join(',')}${about ? `, on ${about}` : ''}: ${reason}.`;
  const labels = causes.map(({ name, type, code }) => `${name} ${type} ${String(code)}`).join(' ');
  const remedy =
    remedies.find(([pattern]) => pattern.test(labels))?.[1] ??
    (causes.some(isRefusal) ? "Trying again cannot mend that; the broker's log may say more." : undefined);
  return remedy ? new Error(`${message} ${remedy}`, { cause: error }) : new TransientError(message, { cause: error });
}
