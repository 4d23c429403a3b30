import type { Tally } from '../../records/tally.js';

/** In the order that records pass through them. */
export const stageNames = ['sources', 'prepare', 'pair', 'extract', 'dedup', 'learn'] as const;

export type StageName = (typeof stageNames)[number];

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

/** The part of pino's logger that we use. */
export type Logger = Record<'info' | 'warn' | 'error', (fields: object, message: string) => void>;
