import type { LogRecord, NewRecord } from '../../log/log.js';
import type { Reprint } from '../../records/reprint.js';
import type { Revision } from '../../records/revision.js';

/** What travels beside a record's value between stages, as JSON in one header. A record with no value is a signal. */
const header = 'paramine';

/** On an input topic: the record is the `index`th of one call of `ingest`. */
export interface InputNote {
  ingest: string;
  index: number;
}

/** On `documents`. */
export interface DocumentNote {
  lang?: string;
  /** `flush` releases what waits to settle. `pin` holds `lane` to `model`, and `unpin` lets learning choose again. */
  signal?: 'flush' | 'pin' | 'unpin' | 'paired';
  /** With `paired`: the posts that `remine` has paired, by language pair. */
  paired?: Record<string, string[]>;
  lane?: string;
  model?: string;
}

/** A stretch of `documents`; `end` is exclusive. */
export interface Offsets {
  from: number;
  end: number;
}

/** On `document-pairs`, and copied to `mined`: what `dedup` needs to put the partitions back in one order. */
export interface Place {
  /** The language pair, as `es-en`. */
  lane: string;
  shard: number;
  /** Counts a shard's records without gaps. Missing on a replayed record, which has no place in the order. */
  sequence?: number;
  /** The offset in `documents` that gave rise to it. */
  at?: number;
  /** How many partitions the records were dealt round. */
  partitions?: number;
  /** The learnt model to mine it with, as `ModelShelf` names them. */
  model?: string;
  /** Its pairs are to be learnt from. */
  learn?: boolean;
  /** It is from `remine`, and holds no candidates but pairs that have been chosen. */
  chosen?: boolean;
  /**
   * `progress`: the shard has sent all it has for offsets below `at`. `round`: learning's round `round` has ended.
   * `reset`: learning goes on from `model`. `reprint`: an article came again, and was not mined.
   * `revision`: a document was edited or deleted.
   */
  signal?: 'flush' | 'progress' | 'round' | 'reset' | 'reprint' | 'revision';
  round?: number;
  /** With `round`: the documents that the model is to teach itself from, before the round is answered. */
  sample?: Offsets;
  reprint?: Reprint;
  revision?: Revision;
}

export function noted<Note>(note: Note): Pick<NewRecord, 'headers'> {
  return { headers: { [header]: JSON.stringify(note) } };
}

/** Empty for a record from another producer. */
export function noteOf<Note>({ headers }: Pick<LogRecord, 'headers'>): Partial<Note> {
  try {
    return (JSON.parse(headers[header] ?? '{}') ?? {}) as Partial<Note>;
  } catch {
    return {};
  }
}

export function signalRecord<Note>(topic: string, note: Note, partition = 0): NewRecord {
  return { topic, partition, value: null, ...noted(note) };
}
