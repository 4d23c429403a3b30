import type { Cursor } from '../../../log/cursor.js';
import { partitionsEveryMs } from '../../../log/follow.js';
import { TopicRemadeError, TransientError, type TopicInfo } from '../../../log/log.js';
import type { DocumentKind } from '../../../records/document.js';
import { inputTopics } from '../inputs.js';
import type { Work } from '../work.js';

export interface InputCursor {
  /** `news/0` */
  name: string;
  kind: DocumentKind;
  cursor: Cursor;
}

type Look = (TopicInfo & { kind: DocumentKind; topic: string })[];

/**
 * A cursor on each of a task's partitions of the input topics. Those belong to other people, who add partitions to them, and delete
 * them and make them again.
 */
export class InputCursors {
  readonly all: InputCursor[] = [];
  private lookAtMs = performance.now() + partitionsEveryMs;
  private news: Look | undefined;

  private constructor(
    private readonly work: Work,
    private readonly reads: (partition: number) => boolean,
  ) {}

  static async open(work: Work, reads: (partition: number) => boolean): Promise<InputCursors> {
    const { stream, logger } = work.context;
    const cursors = new InputCursors(work, reads);
    const look = await cursors.look();
    for (const { topic, id } of look) {
      if (
        !work.cursors.forget(
          (position) => position.topic === topic && reads(position.partition) && differ(position.topicId, id),
        )
      )
        continue;
      work.count('topics-remade');
      const effect = 'It is read from its beginning. What was unread in the old one is lost.';
      logger.warn({ topic: stream.prefix + topic, effect }, 'an input topic was deleted and made again');
    }
    cursors.add(look);
    return cursors;
  }

  /** Call in every batch. Now and then it looks for new partitions, in the background, since the log may be away. */
  update(): void {
    const { work, news } = this;
    const known = this.all.length;
    if (news) this.add(news);
    this.news = undefined;
    for (const { name } of this.all.slice(known))
      work.context.logger.info({ partition: name }, 'reading a new partition');
    if (performance.now() >= this.lookAtMs) {
      this.lookAtMs = Infinity;
      void this.look()
        // The cursors meet the same failure, and report it.
        .then(
          (look) => (this.news = look),
          () => {},
        )
        .finally(() => ((this.lookAtMs = performance.now() + partitionsEveryMs), work.wake()));
    }
    work.wakeIn(this.lookAtMs - performance.now());
  }

  /** An input topic that was made again is a passing failure: the next attempt forgets its place there. */
  readonly rethrow = (error: unknown): never => {
    const { prefix } = this.work.context.stream;
    const isInput =
      error instanceof TopicRemadeError && Object.values(inputTopics).includes(error.topic.slice(prefix.length));
    throw isInput ? new TransientError(`The topic ${error.topic} was made again.`) : error;
  };

  private look(): Promise<Look> {
    const { log } = this.work.context.stream;
    const topics = Object.entries(inputTopics) as [DocumentKind, string][];
    // While a topic is missing, its cursors wait and say so.
    return Promise.all(
      topics.map(async ([kind, topic]) => ({ kind, topic, partitions: 1, ...(await log.describe(topic)) })),
    );
  }

  private add(look: Look): void {
    for (const { kind, topic, partitions, id } of look) {
      const open = this.all.filter((input) => input.kind === kind);
      if (open.some(({ cursor }) => differ(cursor.position.topicId, id))) {
        throw new TopicRemadeError(this.work.context.stream.prefix + topic);
      }
      for (let partition = (open.at(-1)?.cursor.position.partition ?? -1) + 1; partition < partitions; partition++) {
        if (!this.reads(partition)) continue;
        this.all.push({ name: `${topic}/${partition}`, kind, cursor: this.work.cursor(topic, partition) });
      }
    }
  }
}

function differ(id: string | undefined, other: string | undefined): boolean {
  return id !== undefined && other !== undefined && id !== other;
}
