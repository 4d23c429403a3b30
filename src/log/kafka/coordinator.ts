import type { Broker } from 'kafkajs';
import { pause } from '../pause.js';
import { describeConfigs } from './configs.js';
import { hasType, LastingError, protocolError } from './errors.js';
import { ask, type RawBroker, type RawCluster } from './internals.js';
import { describeTopics, isMissing } from './metadata.js';

const notAvailable = 15;
const defaultReplicas = 3;

/** Below the deadline of a call. */
const maxPatienceMs = 10_000;

/** Each kind of coordinator leads a partition of a topic that the broker makes when it is first asked for one. */
const kinds = {
  group: { type: 0, topic: '__consumer_offsets', setting: 'offsets.topic.replication.factor' },
  'transactional id': { type: 1, topic: '__transaction_state', setting: 'transaction.state.log.replication.factor' },
};

/**
 * The coordinator's broker id. kafkajs answers every refusal with "Failed to find group coordinator"; this throws the
 * real one. `patienceMs` is how long a cluster that has too few brokers gets for the others to start.
 */
export async function findCoordinator(
  broker: RawBroker,
  kind: keyof typeof kinds,
  key: string,
  patienceMs: number,
): Promise<number> {
  const { type, topic, setting } = kinds[kind];
  const about = `the ${kind} ${key}`;
  for (const endMs = performance.now() + Math.min(patienceMs, maxPatienceMs); ; await pause(250)) {
    const found = await ask<{ errorCode: number; coordinator: { nodeId: number } }>(broker, 'GroupCoordinator', {
      groupId: key,
      coordinatorType: type,
    });
    if (found.errorCode === 0) return found.coordinator.nodeId;
    if (found.errorCode !== notAvailable) throw protocolError(found.errorCode, about);

    const [internal] = await describeTopics(broker, [topic]);
    const { brokers } = await ask<{ brokers: { nodeId: number }[] }>(broker, 'Metadata', {
      topics: [topic],
      allowAutoTopicCreation: false,
    });
    // A broker describes only itself, and the first that we connect to does not tell us its id.
    const ids = brokers.map(({ nodeId }) => String(nodeId));
    const described = [...(await describeConfigs(broker, 'broker', ids, [setting])).values()];
    const configs = described.find(({ errorCode }) => errorCode === 0);
    const replicas = Number(configs?.values[setting] ?? defaultReplicas);
    if (internal.errorCode === 0 || replicas <= brokers.length) throw protocolError(notAvailable, about);
    const remedy =
      `Start more brokers, or set ${Object.values(kinds)
        .map((each) => each.setting)
        .join(', ')} and ` + `transaction.state.log.min.isr to ${brokers.length} in the broker's properties.`;
    const cause = `${topic} with ${replicas} copies, as it has ${brokers.length} broker${brokers.length > 1 ? 's' : ''}`;
    // A user who may not see that topic cannot tell this from an outage.
    if (!isMissing(internal)) throw protocolError(notAvailable, about, `it may be unable to keep ${cause}. ${remedy}`);
    if (performance.now() > endMs) throw new LastingError(`Kafka cannot create ${cause}. ${remedy}`);
  }
}

/**
 * kafkajs asks for the coordinator twice in every transaction, which is two of its five requests. This keeps the answer
 * until a request to that broker fails, so the next try asks again.
 */
export function rememberingCoordinator(cluster: RawCluster): RawCluster {
  const find = cluster.findGroupCoordinator.bind(cluster);
  let known: Broker | undefined;
  const forgetting =
    (broker: Broker, method: 'initProducerId' | 'addPartitionsToTxn' | 'endTxn') =>
    (request: object): Promise<unknown> =>
      (broker as unknown as RawBroker)[method](request).catch((error: unknown) => {
        // That one only says that the last transaction's markers are still being written.
        if (!hasType(error, 'CONCURRENT_TRANSACTIONS')) known = undefined;
        throw error;
      });
  cluster.findGroupCoordinator = async (request) => {
    if (known?.isConnected()) return known;
    const broker = await find(request);
    return (known = Object.assign(Object.create(broker) as Broker, {
      initProducerId: forgetting(broker, 'initProducerId'),
      addPartitionsToTxn: forgetting(broker, 'addPartitionsToTxn'),
      endTxn: forgetting(broker, 'endTxn'),
    }));
  };
  return cluster;
}
