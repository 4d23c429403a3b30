import { randomInt } from 'node:crypto';
import type { Socket } from 'node:net';
import kafkajs, { type Kafka, type KafkaConfig, type Producer, type ProducerConfig } from 'kafkajs';
import { TransientError } from '../log.js';
import { findCoordinator, rememberingCoordinator } from './coordinator.js';
import { explain, MissingTopicError } from './errors.js';
import { createProducer, defaultSocketFactory, RawCluster, type RawBroker } from './internals.js';
import { describeTopic } from './metadata.js';
import { oauthBearer, type OAuthSettings } from './oauth.js';

export interface KafkaSettings {
  brokers: string[];
  /** Goes before the name of every topic, group and transactional id. */
  prefix: string;
  ssl?: KafkaConfig['ssl'];
  sasl?: KafkaConfig['sasl'];
  /** SASL OAUTHBEARER, in place of `sasl`. */
  oauth?: OAuthSettings;
  replicationFactor?: number;
  /** A process silent for this long loses its tasks. */
  sessionTimeoutMs: number;
  /** How long to try for the first connection. */
  connectTimeoutMs: number;
  /** A dead producer's open transaction holds readers up for this long, unless a successor fences it sooner. */
  transactionTimeoutMs?: number;
}

export const requestTimeoutMs = 30_000;

/**
 * Spelt out because NODE_ENV=test changes the defaults. The first delay is short because a transaction that follows
 * another at once is told to try again: 31 ms a transaction, against 351 ms with the default.
 */
const retry = { initialRetryTime: 10, maxRetryTime: 400, retries: 8, factor: 0.2, multiplier: 1.6 };

/**
 * A kafkajs client whose sockets we hold. After a failure kafkajs may be wedged or still retrying, and its
 * `disconnect` waits for every answer, so we never mend a connection: we cut it and make another.
 */
export class Connection {
  readonly kafka: Kafka;
  private readonly config: KafkaConfig;
  private readonly sockets = new Set<Socket>();
  private readonly calls = new Set<(error: Error) => void>();
  private raw: Promise<RawCluster> | undefined;
  closed = false;

  constructor(
    readonly settings: KafkaSettings,
    retries = retry.retries,
    /** Which of the brokers to try first. Were it always the same, one that hangs would be the only one ever tried. */
    firstBroker = randomInt(settings.brokers.length),
  ) {
    const { brokers } = settings;
    this.config = {
      clientId: 'paramine',
      brokers: brokers.map((_, i) => brokers[(firstBroker + i) % brokers.length]),
      ssl: settings.ssl,
      // kafkajs writes a function into this, and the settings must stay fit to send to a thread.
      sasl: settings.oauth ? oauthBearer(settings.oauth) : settings.sasl && { ...settings.sasl },
      retry: { ...retry, retries },
      connectionTimeout: 10_000,
      requestTimeout: requestTimeoutMs,
      // kafkajs would wake ten times a second for each socket to enforce it; `call` does so with one timer.
      enforceRequestTimeout: false,
      logLevel: kafkajs.logLevel.NOTHING,
      socketFactory: (options) => {
        if (this.closed) throw new Error('the connection is closed');
        const socket = defaultSocketFactory(options).setNoDelay(true);
        this.sockets.add(socket);
        return socket.once('close', () => this.sockets.delete(socket));
      },
    };
    this.kafka = new kafkajs.Kafka(this.config);
  }

  /** Runs `work` under a deadline. Any failure closes the connection, and is a `TransientError` if it may pass. */
  async call<T>(work: () => Promise<T>, timeoutMs = requestTimeoutMs): Promise<T> {
    if (this.closed) throw new TransientError('The connection to Kafka is closed.');
    let cancel!: (error: Error) => void;
    const cancelled = new Promise<never>((_, reject) => this.calls.add((cancel = reject)));
    const timer = setTimeout(() => cancel(new Error(`no answer in ${Math.round(timeoutMs / 1000)} s`)), timeoutMs);
    try {
      return await Promise.race([work(), cancelled]);
    } catch (error) {
      this.close();
      throw explain(error, this.settings.brokers);
    } finally {
      clearTimeout(timer);
      this.calls.delete(cancel);
    }
  }

  /** Call inside `call`. */
  cluster(): Promise<RawCluster> {
    return (this.raw ??= (async () => {
      const cluster = this.newCluster();
      await cluster.connect();
      return cluster;
    })());
  }

  /** For one transactional id. It creates no topic. */
  producer(options: ProducerConfig): Producer {
    const cluster = rememberingCoordinator(this.newCluster());
    return createProducer({ ...options, cluster, logger: this.kafka.logger(), retry: this.config.retry });
  }

  /** Whichever answers. Call inside `call`. */
  async anyBroker(): Promise<RawBroker> {
    return (await this.cluster()).brokerPool.findConnectedBroker();
  }

  /** The leader of each partition that `topic` has now. The name has no prefix yet. Call inside `call`. */
  async leaders(topic: string): Promise<RawBroker[]> {
    const name = this.settings.prefix + topic;
    const found = await describeTopic(await this.anyBroker(), name);
    if (!found) throw new MissingTopicError(name);
    return Promise.all(Array.from({ length: found.partitions }, (_, partition) => this.leader(topic, partition)));
  }

  /** Call inside `call`. */
  async leader(topic: string, partition: number): Promise<RawBroker> {
    const [cluster, name] = [await this.cluster(), this.settings.prefix + topic];
    await cluster.addTargetTopic(name);
    const found = cluster.findTopicPartitionMetadata(name).find(({ partitionId }) => partitionId === partition);
    if (!found) throw new Error(`${name}/${partition} has no leader yet`);
    return cluster.findBroker({ nodeId: found.leader });
  }

  /** Call inside `call`. */
  async coordinator(groupId: string): Promise<RawBroker> {
    const cluster = await this.cluster();
    await cluster.addTargetTopic(`${this.settings.prefix}checkpoints`);
    const nodeId = await findCoordinator(await this.anyBroker(), 'group', groupId, this.settings.connectTimeoutMs);
    return cluster.findBroker({ nodeId });
  }

  close(): void {
    this.closed = true;
    const error = new Error('the connection is closed');
    for (const cancel of this.calls) cancel(error);
    for (const socket of this.sockets) socket.destroy(error);
  }

  private newCluster(): RawCluster {
    const options = { logger: this.kafka.logger(), allowAutoTopicCreation: false, metadataMaxAge: 300_000 };
    return new RawCluster({ ...this.config, ...options });
  }
}
