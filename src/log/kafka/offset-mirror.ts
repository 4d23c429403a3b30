import type { Position } from '../log.js';
import type { KafkaSettings } from './connection.js';
import { Retrying } from './retrying.js';

const everyMs = 5000;

/**
 * Copies checkpoints to consumer groups, where Kafka's own tools and autoscalers look for lag. Nothing reads them back,
 * so a failure is ignored. Tasks that differ only in a last number, as `extract.0` and `extract.1`, share a group.
 */
export class OffsetMirror {
  private readonly client: Retrying;
  private readonly unsent = new Map<string, Position[]>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly settings: KafkaSettings) {
    this.client = new Retrying(settings, () => {});
  }

  note(task: string, positions: Position[]): void {
    if (positions.length === 0) return;
    this.unsent.set(task, positions);
    this.timer ??= setTimeout(() => void this.send(), everyMs).unref();
  }

  async close(): Promise<void> {
    await this.send();
    this.client.close();
  }

  private async send(): Promise<void> {
    const { prefix } = this.settings;
    const unsent = [...this.unsent];
    this.unsent.clear();
    clearTimeout(this.timer);
    this.timer = undefined;
    const sends = unsent.map(([task, positions]) => {
      const groupId = `${prefix}paramine.${task.replace(/\.\d+$/, '')}`;
      const topics = positions.map(({ topic, partition, offset }) => ({
        topic: prefix + topic,
        partitions: [{ partition, offset: String(offset) }],
      }));
      const commit = { groupId, groupGenerationId: -1, memberId: '', topics };
      return this.client.call(async (c) => (await c.coordinator(groupId)).offsetCommit(commit), 2000, 0);
    });
    await Promise.allSettled(sends);
  }
}
