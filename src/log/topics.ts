import { readdirSync, readFileSync } from 'node:fs';
import { UsageError } from '../records/errors.js';
import { packageRoot } from '../records/package.js';

/** One file of topics/. */
export interface TopicSpec {
  name: string;
  doc: string;
  /** What a record's key holds. */
  key: string;
  /** A file of schemas/, without its ending; null for the log's own JSON. */
  schema: string | null;
  /** Other producers' JSON and Avro need not fit the schema; the stage that reads it checks them. */
  anyShape?: boolean;
  partitions: number;
  /** Its partitions follow the `partitions` setting. */
  scales?: boolean;
  /** Null keeps records for ever. */
  retentionDays: number | null;
  /** The stage that reads it. The embedded log keeps a record past its retention until that stage has. */
  readBy?: string;
  /** Its keys name what a record is about, so an operator may have Kafka compact it. */
  mayCompact?: boolean;
  /** The command at hand can do without it. In a file: every command can, since release 0.1 had no such topic. */
  optional?: boolean;
  /** Further Kafka topic settings. */
  kafka?: Record<string, string>;
}

export interface TopicOverrides {
  partitions?: number;
  retentionDays?: Record<string, number | null>;
}

const folder = new URL('topics/', packageRoot);

export function loadTopics({ partitions, retentionDays = {} }: TopicOverrides = {}): TopicSpec[] {
  return readdirSync(folder)
    .filter((file) => file.endsWith('.json'))
    .sort()
    .map((file) => {
      const topic = {
        name: file.slice(0, -5),
        ...JSON.parse(readFileSync(new URL(file, folder), 'utf8')),
      } as TopicSpec;
      if (topic.scales && partitions !== undefined) topic.partitions = partitions;
      if (Object.hasOwn(retentionDays, topic.name)) topic.retentionDays = retentionDays[topic.name];
      return topic;
    });
}

/** Refuses a name that is not among the topics that hold values. */
export function topicWithSchema(topics: TopicSpec[], name: string): TopicSpec & { schema: string } {
  const known = topics.filter((topic): topic is TopicSpec & { schema: string } => topic.schema !== null);
  const found = known.find((topic) => topic.name === name);
  if (found) return found;
  throw new UsageError(`There is no topic "${name}". Choose among ${known.map((topic) => topic.name).join(', ')}.`);
}

export const dayMs = 86_400_000;
