import type { Checkpoint, TaskWriter } from '../../../log/log.js';
import type { SourceHealth } from '../../../sources/live/source.js';
import type { Work } from '../work.js';

type HealthByKey = Record<string, SourceHealth>;

export interface HealthState {
  health: HealthByKey;
  isHealthApart: boolean;
}

/** A checkpoint is written whole with every article, and a source's health takes about 250 bytes. */
const MOST_IN_CHECKPOINT = 100;

const apartName = (task: string): string => `health.${task}`;

/** A source task's health as last committed; undefined for one of version 0.1, which kept none. */
export function healthIn(checkpoints: ReadonlyMap<string, Checkpoint>, task: string): HealthByKey | undefined {
  const own = checkpoints.get(task)?.data.own as Partial<HealthState> | undefined;
  return own?.isHealthApart ? (checkpoints.get(apartName(task))?.data.health as HealthByKey) : own?.health;
}

/**
 * Keeps health in checkpoints, where `status` can read it without taking the task from its process. That of a few sources
 * commits with their documents. That of many has a checkpoint of its own, which a kill may leave a little behind.
 */
export class HealthStore {
  health: HealthByKey = {};
  private apart: TaskWriter | undefined;
  private savedApart = '';

  constructor(
    private readonly work: Pick<Work<HealthState>, 'own' | 'context'>,
    private readonly task: string,
  ) {}

  /** A second for a few sources, a minute for a thousand. */
  get saveEveryMs(): number {
    return this.work.own.isHealthApart ? 60 * Object.keys(this.health).length : 1000;
  }

  async load(): Promise<void> {
    const { own } = this.work;
    this.health = own.isHealthApart
      ? ((await this.openApart()).checkpoint!.data.health as HealthByKey)
      : (own.health ??= {});
  }

  /** Commit the task after this. */
  async save(): Promise<void> {
    const { health, work } = this;
    const isHealthApart = Object.keys(health).length > MOST_IN_CHECKPOINT;
    const json = isHealthApart ? JSON.stringify(health) : '';
    if (isHealthApart && json !== this.savedApart) {
      const writer = await this.openApart();
      const checkpoint = { positions: {}, data: { health } };
      await work.context.gate.commit(() => writer.commit({ records: [], changes: new Map(), checkpoint }));
    }
    this.savedApart = json;
    Object.assign(work.own, { isHealthApart, health: isHealthApart ? undefined : health });
  }

  async close(): Promise<void> {
    await this.apart?.close();
  }

  /** With no signal, since the last save comes after the task has been told to stop. */
  private async openApart(): Promise<TaskWriter> {
    return (this.apart ??= await this.work.context.stream.log.openTask(apartName(this.task)));
  }
}
