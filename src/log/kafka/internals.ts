/**
 * The parts of kafkajs below its public consumer, which we cannot use: it delivers aborted records, hides batches of
 * markers and beats only between batches. package.json pins the exact version, so these paths are stable, and every
 * mend is made at run time, so it reaches whoever installs the package.
 */
import { createRequire } from 'node:module';
import type { Broker, Cluster, KafkaConfig, Logger, Producer, ProducerConfig } from 'kafkajs';

const require = createRequire(import.meta.url);

export interface Decoder {
  readInt8(): number;
  readInt16(): number;
  readInt32(): number;
  readInt64(): bigint;
  readString(): string;
  readBytes(length?: number): Buffer | null;
  readUVarInt(): number;
  readUVarIntString(): string | null;
  readUVarIntArray<T>(read: (decoder: Decoder) => T): T[] | null;
  readVarIntBytes(): Buffer;
  readArray<T>(read: (decoder: Decoder) => T): T[];
}

export interface Encoder {
  writeUVarInt(value: number): Encoder;
  writeUVarIntString(value: string): Encoder;
  readonly buffer: Buffer;
  writeBytes(value: Buffer): Encoder;
  writeBoolean(value: boolean): Encoder;
  writeBuffer(value: Buffer): Encoder;
}

export interface DecodedRecord {
  offset: string;
  timestamp: string;
  key: Buffer | null;
  value: Buffer | null;
  headers: Record<string, Buffer | Buffer[] | null>;
}

interface Response<T> {
  decode(payload: Buffer): Promise<T>;
  parse(decoded: T): Promise<T>;
}

interface Member {
  groupId: string;
  memberId: string;
}

interface Call<T> {
  request: unknown;
  response: Response<T>;
}

export interface RawBroker extends Pick<Broker, 'metadata'> {
  /** By API key. */
  versions: Record<number, { maxVersion: number }>;
  connectionPool: { send<T>(call: Call<T>): Promise<T> };
  lookupRequest<T>(apiKey: number, definition: unknown): (parameters: object) => Call<T>;
  describeGroups(request: { groupIds: string[] }): Promise<{ groups: { members: { memberAssignment: Buffer }[] }[] }>;
  produce(request: object): Promise<{ topics: { partitions: { baseOffset: string }[] }[] }>;
  initProducerId(request: object): Promise<unknown>;
  addPartitionsToTxn(request: object): Promise<unknown>;
  endTxn(request: object): Promise<unknown>;
  listOffsets(request: object): Promise<{ responses: { partitions: { partition: number; offset: string }[] }[] }>;
  joinGroup(request: Member & Record<string, unknown>): Promise<{
    generationId: number;
    leaderId: string;
    memberId: string;
    members: { memberId: string; memberMetadata: Buffer }[];
  }>;
  syncGroup(request: Member & Record<string, unknown>): Promise<{ memberAssignment: Buffer }>;
  heartbeat(request: Member & { groupGenerationId: number }): Promise<unknown>;
  leaveGroup(request: Member): Promise<unknown>;
  offsetCommit(request: Member & Record<string, unknown>): Promise<unknown>;
}

export interface RawCluster extends Omit<Cluster, 'findBroker' | 'findControllerBroker'> {
  brokerPool: { findConnectedBroker(): Promise<RawBroker> };
  findBroker(node: { nodeId: number }): Promise<RawBroker>;
  findControllerBroker(): Promise<RawBroker>;
}

type ClusterOptions = KafkaConfig & { logger: Logger; allowAutoTopicCreation: boolean; metadataMaxAge: number };

export const RawCluster = require('kafkajs/src/cluster') as new (options: ClusterOptions) => RawCluster;
export const createProducer = require('kafkajs/src/producer') as (
  options: ProducerConfig & { cluster: RawCluster; logger: Logger },
) => Producer;
export const Decoder = require('kafkajs/src/protocol/decoder') as new (bytes: Buffer) => Decoder;
export const Encoder = require('kafkajs/src/protocol/encoder') as new () => Encoder;
export const fetchRequest = require('kafkajs/src/protocol/requests/fetch/v11/request') as (options: object) => unknown;
export const decodeRecord = require('kafkajs/src/protocol/recordBatch/record/v0/decoder') as (
  decoder: Decoder,
  batch: { firstOffset: string; firstTimestamp: string },
) => DecodedRecord;
export const { createErrorFromCode } = require('kafkajs/src/protocol/error') as {
  createErrorFromCode(code: number): Error;
};
export const defaultSocketFactory = (
  require('kafkajs/src/network/socketFactory') as () => NonNullable<KafkaConfig['socketFactory']>
)();

const apiKeys = require('kafkajs/src/protocol/requests/apiKeys') as Record<string, number>;
const { requests } = require('kafkajs/src/protocol/requests') as { requests: Record<string, unknown> };

/** The whole answer, its error codes included: kafkajs would throw the first, without its topic or the broker's reason. */
export function ask<T>(broker: RawBroker, api: string, parameters: object): Promise<T> {
  const { request, response } = broker.lookupRequest<T>(apiKeys[api], requests[api])(parameters);
  return broker.connectionPool.send({ request, response: { ...response, parse: async (answer) => answer } });
}

// An idle request queue sets a timer with a negative delay, over and over: 850 wakes a second for each connection.
const queue = require('kafkajs/src/network/requestQueue').prototype as { scheduleCheckPendingRequests(): void };
const schedule = queue.scheduleCheckPendingRequests;
queue.scheduleCheckPendingRequests = function (this: { pending: unknown[] }) {
  if (this.pending.length > 0) schedule.call(this);
};
