import type { Tally } from '../../records/tally.js';
import type { Work } from './work.js';

/** In the order that records pass through them. */
export const stageNames = ['sources', 'prepare', 'pair', 'extract', 'dedup', 'learn'] as const;

export type StageName = (typeof stageNames)[number];

/** A part of a stage that one process runs at a time, with a checkpoint, state and transactional id of its own. */
export interface Task {
  /** The stage, then what tells it from the stage's other tasks: `pair.es-en`, `extract.2`. */
  name: string;
  stage: StageName;
  /** What it must have read to be idle: all of a topic's partitions, or those that it `reads`. */
  inputs: { topic: string; reads?(partition: number): boolean }[];
  /** Restores its state from `work`, then goes on until it is stopped. */
  run(work: Work): Promise<void>;
}

export interface Gauges {
  watermarkMs?: number;
  /** Documents in a window, or sources that `dedup` remembers. */
  size?: number;
  model?: string;
}

/** What a checkpoint holds beside its positions. */
export interface TaskData<Own = object> {
  own: Partial<Own>;
  gauges: Gauges;
  /** Since the task first ran. Committed with its outputs, so nothing is counted twice. */
  tally: Tally;
}

export interface Committed {
  task: Task;
  tally: Tally;
  written: number;
  /** When each record that it read had been written. */
  writtenAtMs: number[];
}

/** The part of pino's logger that we use. */
export type Logger = Record<'info' | 'warn' | 'error', (fields: object, message: string) => void>;
