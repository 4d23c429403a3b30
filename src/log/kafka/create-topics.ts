import { dayMs, type TopicSpec } from '../topics.js';
import type { Connection } from './connection.js';

/** Safe to repeat, and to race with another process. Returns the topics that it made or grew. */
export async function createTopics(connection: Connection, topics: TopicSpec[], grow: boolean): Promise<string[]> {
  const { prefix, replicationFactor } = connection.settings;
  const admin = connection.kafka.admin();
  await admin.connect();
  const existing = new Set(await admin.listTopics());
  const changed = topics.filter(({ name }) => !existing.has(prefix + name));
  if (changed.length > 0) {
    const replicas = replicationFactor ?? Math.min(3, (await admin.describeCluster()).brokers.length);
    await admin.createTopics({
      // On KRaft a new topic's metadata comes late and kafkajs's wait fails on that; the caller waits instead.
      waitForLeaders: false,
      timeout: 20_000,
      topics: changed.map(({ name, partitions, retentionDays, kafka }) => ({
        topic: prefix + name,
        numPartitions: partitions,
        replicationFactor: replicas,
        configEntries: Object.entries({
          'retention.ms': String(retentionDays === null ? -1 : Math.round(retentionDays * dayMs)),
          'min.insync.replicas': String(Math.max(1, replicas - 1)),
          ...kafka,
        }).map(([name, value]) => ({ name, value })),
      })),
    });
  }
  for (const topic of grow ? topics.filter(({ name, scales }) => scales && existing.has(prefix + name)) : []) {
    const [found] = (await admin.fetchTopicMetadata({ topics: [prefix + topic.name] })).topics;
    if (found.partitions.length >= topic.partitions) continue;
    await admin.createPartitions({ topicPartitions: [{ topic: found.name, count: topic.partitions }] });
    changed.push(topic);
  }
  await admin.disconnect();
  return changed.map(({ name }) => name);
}
