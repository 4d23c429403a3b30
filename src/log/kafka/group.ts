import type { Warn } from '../log.js';
import { pause } from '../pause.js';
import { assignTasks, type Offer } from './assign.js';
import { requestTimeoutMs, type Connection, type KafkaSettings } from './connection.js';
import { concerning, hasType } from './errors.js';
import type { RawBroker } from './internals.js';
import { Retrying } from './retrying.js';

const encode = (value: unknown): Buffer => Buffer.from(JSON.stringify(value));

/**
 * Membership of the pipeline's consumer group. The group hands out tasks rather than partitions, so a task's partitions
 * of several topics stay together.
 *
 * It decides only who should work. Safety comes from each task's transactional id, so tasks keep running through a
 * rebalance, and a member that wakes from a long freeze can commit nothing.
 */
export class Group {
  private readonly client: Retrying;
  private readonly groupId: string;
  private memberId = '';
  private generationId: number | undefined;
  private coordinator: { connection: Connection; broker: RawBroker } | undefined;
  private running: string[] = [];
  /** The `tasks` that the group last heard of. */
  private offered: string[] | undefined;

  constructor(
    private readonly settings: KafkaSettings,
    private tasks: string[],
    warn: Warn,
  ) {
    this.client = new Retrying(settings, warn);
    this.groupId = `${settings.prefix}paramine`;
  }

  /** Adds tasks to what this member can run. It joins again, and keeps the tasks that it has. */
  offer(more: string[]): void {
    this.tasks = [...this.tasks, ...more];
  }

  async run(assign: (tasks: string[]) => void, signal: AbortSignal): Promise<void> {
    const { sessionTimeoutMs } = this.settings;
    const stop = (): void => this.client.close();
    signal.addEventListener('abort', stop);
    try {
      while (!signal.aborted) {
        await this.client.call((connection) => this.step(connection, assign), sessionTimeoutMs + requestTimeoutMs);
        if (this.generationId !== undefined) await pause(Math.min(1000, sessionTimeoutMs / 4), signal);
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      signal.removeEventListener('abort', stop);
      stop();
      await this.leave();
    }
  }

  private async step(connection: Connection, assign: (tasks: string[]) => void): Promise<void> {
    const { groupId, memberId, generationId } = this;
    if (this.coordinator?.connection !== connection) {
      this.coordinator = { connection, broker: await connection.coordinator(groupId) };
    }
    const { broker } = this.coordinator;
    try {
      if (generationId === undefined || this.offered !== this.tasks) assign((this.running = await this.join(broker)));
      else await broker.heartbeat({ groupId, memberId, groupGenerationId: generationId });
    } catch (error) {
      if (!hasType(error, 'REBALANCE_IN_PROGRESS', 'ILLEGAL_GENERATION', 'UNKNOWN_MEMBER_ID')) {
        throw concerning(`the group ${groupId}`, error);
      }
      this.generationId = undefined;
      if (!hasType(error, 'UNKNOWN_MEMBER_ID')) return;
      // We were given up for dead, and others have our tasks.
      this.memberId = '';
      assign((this.running = []));
    }
  }

  private async join(broker: RawBroker): Promise<string[]> {
    const { groupId, tasks, running } = this;
    const { generationId, leaderId, memberId, members } = await broker.joinGroup({
      groupId,
      memberId: this.memberId,
      sessionTimeout: this.settings.sessionTimeoutMs,
      rebalanceTimeout: this.settings.sessionTimeoutMs,
      protocolType: 'paramine',
      groupProtocols: [{ name: 'tasks-1', metadata: encode({ tasks, running }) }],
    });
    this.memberId = memberId;
    const offers = members.map((m) => ({ ...JSON.parse(String(m.memberMetadata)), memberId: m.memberId }) as Offer);
    const shares = leaderId === memberId ? [...assignTasks(offers)] : [];
    const groupAssignment = shares.map(([memberId, share]) => ({ memberId, memberAssignment: encode(share) }));
    const { memberAssignment } = await broker.syncGroup({ groupId, generationId, memberId, groupAssignment });
    [this.generationId, this.offered] = [generationId, tasks];
    return JSON.parse(memberAssignment.toString() || '[]') as string[];
  }

  /** Spares the others the session timeout. If the broker is away, that timeout does the same. */
  private async leave(): Promise<void> {
    const { groupId, memberId } = this;
    if (memberId === '') return;
    const client = new Retrying(this.settings, () => {});
    const leave = async (c: Connection) => (await c.coordinator(groupId)).leaveGroup({ groupId, memberId });
    await client.call(leave, 2000, 0).catch(() => {});
    client.close();
  }
}
