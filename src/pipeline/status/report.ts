import type { SuspectedSite } from '../../records/suspected-site.js';
import type { Tally } from '../../records/tally.js';
import type { SourceHealth } from '../../sources/live/source.js';
import type { StageName } from '../run/task.js';

/** ISO 8601, by the wall clock; null for never. */
export type Time = string | null;

export const timeOf = (timeMs: number | undefined): Time =>
  timeMs && Number.isFinite(timeMs) ? new Date(timeMs).toISOString() : null;

export interface StageReport {
  name: StageName;
  /** Whether a live process holds any of its tasks; null if the log will not say. */
  running: boolean | null;
  /** Records that wait for it; for `sources`, entries whose articles are still to be fetched. */
  lag: number;
  oldestWaitingAt: Time;
  lastProgressAt: Time;
}

export interface SourceReport extends Pick<SourceHealth, 'name' | 'state' | 'items'> {
  since: Time;
  lastSuccessAt: Time;
  lastError: { at: Time; cause: string; message: string } | null;
  lastItemAt: Time;
  waiting: number;
  nextTryAt: Time;
  lists: number | null;
}

export interface ModelReport {
  languages: string;
  id: string;
  /** The model file that it is, or was learnt on. */
  base: string;
  pinned: boolean;
  /** The round of learning that pairing waits for. */
  awaitedRound: number | null;
  windowDocuments: number;
  /** The documents' own time that the window has reached. */
  watermark: Time;
}

export interface LanguagePairReport {
  languages: string;
  /** In its source language and its target language. */
  documents: number[];
  documentPairs: number;
  kept: number;
  model: string;
}

export interface DeadLetterGroup {
  stage: string;
  /** That of the latest; the others' differ from it only in numbers and quotations. */
  reason: string;
  count: number;
  lastAt: Time;
}

/** What the log says of the pipeline. With its diagnosis it is the output of `status --json`, so fields are only added. */
export interface Report {
  at: string;
  running: boolean | null;
  stages: StageReport[];
  documents: {
    total: number;
    byLanguage: Tally;
    lastAt: Record<string, Time>;
    uncounted: number;
    /** Entries whose articles could not be had. */
    summariesOnly: number;
    /** Those that a full window let go before their time. */
    evictedEarly: number;
  };
  pairs: {
    documentPairs: number;
    sentences: number;
    fragments: number;
    kept: number;
    retractedPosts: number;
    lastAt: Time;
  };
  /** By `step.reason`. */
  drops: Tally;
  /** The documents that were dropped as opted out, for the sites with the most. */
  optedOut: Tally;
  /** Of those still in their topic, or of the latest of them if `isPartial`. */
  deadLetters: { total: number; isPartial: boolean; byReason: DeadLetterGroup[] };
  languagePairs: LanguagePairReport[];
  /** The documents of the languages that a pattern such as `*-en` has too few of to take up. */
  passedOver: Tally;
  models: ModelReport[];
  sources: SourceReport[];
  /** Sites that seem to republish in machine translation. */
  suspectedSites: SuspectedSite[];
}
