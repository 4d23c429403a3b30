import type { PartitionerArgs } from 'kafkajs';
import type { NewRecord } from '../log.js';
import { bytesOf, maxPartBytes } from './parts.js';

class LeadersDiffer extends Error {}

/**
 * Lets a small commit go in one request for each broker, and not two for each partition. A request must never be for two
 * brokers: when one of them fails, kafkajs sends to the other again, under new sequence numbers. Before each try it shows
 * the partitioner every partition's leader, so that is where we learn them, and stop a try if they have moved apart.
 */
export class Leaders {
  private readonly byPartition = new Map<string, number>();
  /** The leader that the request under way is for, if it has several partitions. */
  private expected: number | undefined;

  constructor(private readonly prefix: string) {}

  readonly partitioner = ({ topic, partitionMetadata, message }: PartitionerArgs): number => {
    const partition = message.partition!;
    const leader = partitionMetadata.find(({ partitionId }) => partitionId === partition)?.leader ?? -1;
    this.byPartition.set(`${topic}/${partition}`, leader);
    if (this.expected !== undefined && leader !== this.expected) throw new LeadersDiffer();
    return partition;
  };

  /** The batches, each of one partition, in groups that may share a request. The first batch stays the first. */
  requestsOf(batches: NewRecord[][]): NewRecord[][][] {
    const bytes = batches.flat().reduce((sum, record) => sum + bytesOf(record), 0);
    const places = batches.map((batch) => this.placeOf(batch));
    if (bytes > maxPartBytes || new Set(places).size < places.length) return batches.map((batch) => [batch]);
    const groups = new Map<number | string, NewRecord[][]>();
    batches.forEach((batch, at) => {
      const leader = this.byPartition.get(places[at]) ?? -1;
      const group = leader < 0 ? places[at] : leader;
      groups.set(group, [...(groups.get(group) ?? []), batch]);
    });
    return [...groups.values()];
  }

  /** The result of `send`; or nothing, if the group no longer has one leader. */
  async toOneBroker<T>(group: NewRecord[][], send: () => Promise<T>): Promise<T | undefined> {
    this.expected = group.length > 1 ? this.byPartition.get(this.placeOf(group[0])) : undefined;
    try {
      return await send();
    } catch (error) {
      // kafkajs wraps what is thrown on a second try.
      for (let cause = error; cause instanceof Error; cause = cause.cause)
        if (cause instanceof LeadersDiffer) return undefined;
      throw error;
    }
  }

  private placeOf([{ topic, partition }]: NewRecord[]): string {
    return `${this.prefix}${topic}/${partition}`;
  }
}
