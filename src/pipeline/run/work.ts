import { setImmediate } from 'node:timers/promises';
import type { BatchSize } from '../../log/batch-size.js';
import { Bell, sizeOf, type Cursor } from '../../log/cursor.js';
import { describeLoss, type LogRecord, type NewRecord, type Revive, type TaskWriter } from '../../log/log.js';
import { pause } from '../../log/pause.js';
import { originOf, type Stream } from '../../log/stream.js';
import { InputError } from '../../records/errors.js';
import type { Journal } from '../../records/journal.js';
import { countInto, type Count, type Tally } from '../../records/tally.js';
import type { CommitGate } from './commit-gate.js';
import { deadLetterOf } from './dead-letters.js';
import { TaskCursors } from './task-cursors.js';
import type { Gauges, Logger, StageName, TaskData } from './task.js';

/** A batch ends then, or at its size. Under a backlog that spreads a commit's cost; with none, each output commits at once. */
const batchMs = 1500;
/** Work that gave no output is committed at most this often. Most documents find no partner, and a commit costs more than they do. */
const quietMs = 500;
/** A task that keeps up rests for as long as its commit took, so a busy broker gets fewer and larger ones. */
const restMs = { least: 2, most: 50 };
/** How long a task reads on before it lets others run. */
const turnMs = 5;

/** What a stage writes to these is not its output. */
const asides = ['dead-letters', 'dropped'];

export interface WorkContext {
  stream: Stream;
  logger: Logger;
  signal: AbortSignal;
  gate: CommitGate;
  /** Shared by the process's tasks, as a quota is. */
  size: BatchSize;
  /** The run is meant to end, and waits for each last commit. */
  isImpatient?: boolean;
  onReady(): void;
  /** It has committed, or has found nothing to commit. */
  onProgress(): void;
  onCommit(committed: Committed): void;
}

/** One attempt at a task: gathers outputs, state changes and counts, and commits them with the cursors' positions. */
export class Work<Own extends object = object> {
  /** The task's own small state, saved with each checkpoint. */
  readonly own: Partial<Own>;
  readonly gauges: Gauges;
  readonly journal: Journal = {
    put: (key, value) => void this.changes.set(key, value),
    delete: (key) => void this.changes.set(key, undefined),
  };
  readonly count: Count = (name, amount) => countInto(this.tally)(name, amount);
  private readonly bell = new Bell();
  /** Has another batch run at once. */
  readonly wake = this.bell.ring;
  readonly cursors: TaskCursors;
  private readonly totals: Tally;
  private changes = new Map<string, unknown>();
  private records: NewRecord[] = [];
  private tally: Tally = {};
  private writtenAtMs: number[] = [];
  private bytes = 0;
  /** Stands for the size of the state changes, which are not encoded until the commit. */
  private takenBytes = 0;
  private readonly lastSteps: (() => Promise<void>)[] = [];
  private readonly closingSteps: (() => void)[] = [];
  private turnEndsMs = 0;
  private wakeAtMs = Infinity;
  private batchEndsMs = 0;
  private committedAtMs = -Infinity;
  private saved: string;

  constructor(
    private readonly task: Task,
    private readonly writer: TaskWriter,
    readonly context: WorkContext,
  ) {
    const data = structuredClone(writer.checkpoint?.data ?? {}) as Partial<TaskData<Own>>;
    [this.own, this.gauges, this.totals] = [data.own ?? {}, data.gauges ?? {}, data.tally ?? {}];
    this.cursors = new TaskCursors(context.stream.log, this.bell, writer.checkpoint?.positions ?? {});
    this.saved = JSON.stringify([writer.checkpoint?.positions ?? {}, this.own]);
  }

  private get isFull(): boolean {
    return Math.max(this.bytes, this.takenBytes) >= this.context.size.bytes;
  }

  /** Whether the batch can hold no more, or the end of the run waits for it. */
  private get isBehind(): boolean {
    return this.isFull || Boolean(this.context.isImpatient);
  }

  private get hasOutput(): boolean {
    return this.records.some(({ topic }) => !asides.includes(topic));
  }

  readState(revive?: Revive): Promise<Map<string, unknown>> {
    return this.writer.readState(revive);
  }

  /** Runs `step` when this attempt ends, however it does. */
  onClose(step: () => void): void {
    this.closingSteps.push(step);
  }

  /** Resumes where the cursor of this name stood at the last commit. It passes over records that are not `wanted`. */
  cursor(topic: string, partition = 0, wanted?: (record: LogRecord) => boolean, label = ''): Cursor {
    return this.cursors.open(topic, partition, wanted, label);
  }

  /** Has the next batch run within this time, even if no cursor has news. */
  wakeIn(ms: number): void {
    this.wakeAtMs = Math.min(this.wakeAtMs, performance.now() + ms);
  }

  /** Runs `step` when the batch under way has ended, before its commit. */
  afterBatch(step: () => Promise<void>): void {
    this.lastSteps.push(step);
  }

  take(cursor: Cursor): LogRecord {
    const record = cursor.take();
    this.takenBytes += sizeOf(record);
    if (record.value !== null) this.writtenAtMs.push(record.writtenAtMs);
    return record;
  }

  /** The record's value; or nothing, if it has gone to dead-letters. */
  async decode<T>(record: LogRecord): Promise<T | undefined> {
    try {
      return await this.context.stream.decode<T>(record);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return void (await this.deadLetter(record, error.message, 'unreadable'));
    }
  }

  async emit(topic: string, value: unknown, fields?: Partial<NewRecord>): Promise<void> {
    this.send(await this.context.stream.encode(topic, value, fields));
  }

  send(record: NewRecord): void {
    this.records.push(record);
    this.bytes += sizeOf(record);
  }

  /** `kind` counts it as a drop, unless an operator has done so. */
  async deadLetter(record: LogRecord, reason: string, kind?: string): Promise<void> {
    if (kind) this.count(`dropped.${this.task.stage}.${kind}`);
    this.count('dead-letters');
    this.context.logger.warn({ task: this.task.name, origin: originOf(record), reason }, 'dead letter');
    this.send(await deadLetterOf(this.context.stream, this.task.stage, record, reason));
  }

  /** Whether the batch has room for another record. Lets other tasks, heartbeats and signals run meanwhile. */
  async hasRoom(): Promise<boolean> {
    if (performance.now() >= this.turnEndsMs) {
      await setImmediate();
      this.turnEndsMs = performance.now() + turnMs;
    }
    if (!this.isFull && performance.now() < this.batchEndsMs) return !this.context.signal.aborted;
    this.bell.ring();
    return false;
  }

  /** Runs and commits `batch` whenever a cursor has news, or after the time it returns, until the task is stopped. */
  async repeat(batch: () => Promise<number | void>): Promise<void> {
    const { signal } = this.context;
    this.context.onReady();
    while (!signal.aborted) {
      this.batchEndsMs = performance.now() + batchMs;
      this.wakeAtMs = Infinity;
      const isLoaded = !this.cursors.loading;
      this.wakeIn((await batch()) ?? Infinity);
      for (const step of this.lastSteps.splice(0)) await step();
      const spareMs = this.committedAtMs + quietMs - performance.now();
      if (spareMs > 0 && !this.hasOutput && !this.isBehind) this.wakeIn(spareMs);
      else {
        const [startedMs, isBehind] = [performance.now(), this.isBehind];
        await this.commit();
        if (isLoaded) this.context.onProgress();
        const tookMs = performance.now() - startedMs;
        if (!isBehind && tookMs > restMs.least) await pause(Math.min(restMs.most, tookMs), signal);
      }
      await this.bell.wait(signal, this.wakeAtMs - performance.now());
    }
    await this.commit();
  }

  /**
   * For one record with more output than a batch holds: commits the output so far, and `own`, but keeps the state
   * changes and counts back, so that after a crash the record is worked through again from the same state.
   */
  async commitOutputsIfFull(): Promise<void> {
    if (this.bytes < this.context.size.bytes) return;
    const { changes, tally } = this;
    [this.changes, this.tally] = [new Map(), {}];
    await this.commit();
    [this.changes, this.tally] = [changes, tally];
  }

  async commit(): Promise<void> {
    const { stream, gate, size, logger } = this.context;
    // Counted with the positions that pass them, so once.
    for (const loss of this.cursors.takeLosses()) {
      if (this.task.joinsLate && loss.from === 0) continue;
      this.count(`dropped.${this.task.stage}.retention`, loss.to - loss.from);
      logger.warn({ task: this.task.name, ...loss }, describeLoss(loss, stream.prefix));
    }
    const { records, changes, tally, writtenAtMs, own, gauges } = this;
    const { positions } = this.cursors;
    const saved = JSON.stringify([positions, own]);
    if (saved === this.saved && records.length + changes.size + Object.keys(tally).length === 0) return;
    const bytes = Math.max(this.bytes, this.takenBytes);
    [this.records, this.changes, this.tally, this.writtenAtMs] = [[], new Map(), {}, []];
    this.bytes = this.takenBytes = 0;
    this.committedAtMs = performance.now();
    for (const [name, amount] of Object.entries(tally)) countInto(this.totals)(name, amount);
    // A copy, since a stage's timer may change `own` while the commit is on its way.
    const data = { own: structuredClone(own), gauges, tally: this.totals } satisfies TaskData<Own>;
    const commit = { records, changes, checkpoint: { positions, data } };
    await gate.commit(() => size.measure(bytes, stream.log.commitTimeoutMs, () => this.writer.commit(commit)));
    this.saved = saved;
    const written = records.filter(({ topic, value }) => value !== null && !asides.includes(topic)).length;
    this.context.onCommit({ task: this.task, tally, written, writtenAtMs });
  }

  async close(): Promise<void> {
    for (const step of this.closingSteps) step();
    this.cursors.close();
    await this.writer.close();
  }
}

/** A part of a stage that one process runs at a time, with a checkpoint, state and transactional id of its own. */
export interface Task {
  /** The stage, then what tells it from the stage's other tasks: `pair.es-en`, `extract.2`. */
  name: string;
  stage: StageName;
  /** What it must have read to be idle: all of a topic's partitions, or those that it `reads`. */
  inputs: { topic: string; reads?(partition: number): boolean }[];
  /** What retention removed before it began was not meant for it. */
  joinsLate?: boolean;
  /** Restores its state from `work`, then goes on until it is stopped. */
  run(work: Work): Promise<void>;
}

export interface Committed {
  task: Task;
  tally: Tally;
  written: number;
  /** When each record that it read had been written. */
  writtenAtMs: number[];
}
