import type { Checkpoint, LogRecord } from '../../../log/log.js';
import type { Stream } from '../../../log/stream.js';
import type { Model } from '../../../model/model.js';
import { isDeletion } from '../../../records/deletion.js';
import type { Document, DocumentKind, InputDocument } from '../../../records/document.js';
import { InputError } from '../../../records/errors.js';
import { OPTED_OUT } from '../../../records/pairs.js';
import { type Count, countInto, type Tally } from '../../../records/tally.js';
import { parseDocument } from '../../../sources/prepare.js';
import { EVERY_LANGUAGE, isAmong } from '../../../text/language-tag.js';
import { type Census, countIn } from '../../language-pairs.js';
import { noted, noteOf, signalRecord, type DocumentNote, type InputNote } from '../headers.js';
import { inputTopics, keyOf } from '../inputs.js';
import { type LogItem, openLine, type Shared } from '../task-line.js';
import type { TaskData } from '../task.js';
import { tokensHeader } from '../tokens-header.js';
import type { Task, Work } from '../work.js';
import { InputCursors, type InputCursor } from './input-cursors.js';
import { claimPartitions, preparerName, type PreparersState, readsPartition } from './preparers.js';

export interface PrepareTaskSettings {
  languages: string[];
  models: Model[];
  shared: Shared;
  /** Which of how many tasks this is. */
  index: number;
  preparers: number;
  idleFlushMs: number;
  maxRecordBytes: number;
}

export interface PrepareTaskState extends PreparersState {
  /** The event time of the last record taken from each partition. */
  lastMs: Record<string, number>;
  unflushed: boolean;
  /** For `status`: how many documents each language has had, and when the last was written to its input topic. */
  languages: Record<string, { documents: number; lastAtMs: number }>;
  /** Which languages have turned up. It is kept while a pattern such as `*-en` asks. */
  census: Census;
  /** For `status`: the documents that were dropped as opted out, by site. */
  optedOut: Tally;
}

interface Input extends InputCursor {
  head?: Head;
}

interface Head extends Partial<InputNote> {
  document?: InputDocument;
  refusal?: { reason: string; kind: string };
  /** 0 if it has no date, so it goes first. */
  timeMs: number;
}

/** A checkpoint is written at every commit, so it stays small: when it is full, the sites with the fewest leave. */
const MOST_SITES = 200;

function withSite(sites: Tally = {}, name: string, amount: number): Tally {
  const kept = Object.entries(sites);
  const fewer =
    kept.length < MOST_SITES || name in sites
      ? sites
      : Object.fromEntries(kept.sort(([, a], [, b]) => b - a).slice(0, MOST_SITES / 2));
  countInto(fewer)(name, amount);
  return fewer;
}

/** Documents that came before a pattern was asked for count as they were taken. */
const censusOf = ({ census, languages = {} }: Partial<PrepareTaskState>): Census =>
  census ?? Object.fromEntries(Object.entries(languages).map(([lang, { documents }]) => [lang, documents]));

/** The languages of all that has been committed to `documents`. */
export function censusIn(checkpoints: ReadonlyMap<string, Checkpoint>): Census {
  const census: Census = {};
  for (const [task, { data }] of checkpoints) {
    if (task.split('.')[0] !== 'prepare') continue;
    const { own = {} } = data as Partial<TaskData<PrepareTaskState>>;
    for (const [lang, documents] of Object.entries(censusOf(own))) census[lang] = (census[lang] ?? 0) + documents;
  }
  return census;
}

/** Merges its input partitions and prepares their documents. Their order in `documents` is the one that pairing sees. */
export function prepareTask(settings: PrepareTaskSettings): Task {
  const { index, preparers } = settings;
  const reads = (partition: number): boolean => readsPartition(index, preparers, partition);
  const inputs = Object.values(inputTopics).map((topic) => ({ topic, reads }));
  return {
    name: preparerName(index),
    stage: 'prepare',
    inputs,
    run: (work) => run(work as Work<PrepareTaskState>, settings),
  };
}

async function run(
  work: Work<PrepareTaskState>,
  { languages, models, shared, index, preparers, idleFlushMs, maxRecordBytes }: PrepareTaskSettings,
): Promise<void> {
  const { own } = work;
  const count: Count = (name, amount = 1) => {
    if (!name.startsWith(`${OPTED_OUT}.`)) return work.count(name, amount);
    own.optedOut = withSite(own.optedOut, name, amount);
  };
  const { stream } = work.context;
  own.census = languages.includes(EVERY_LANGUAGE) ? censusOf(own) : undefined;
  const lastMs = (own.lastMs ??= {});
  const cursors = await InputCursors.open(work, await claimPartitions(work, index, preparers));
  const inputs: Input[] = cursors.all;
  // The earlier of a head's date and the one before it, so that one document dated 2099 does not hold its topic back.
  const timeOf = ({ name, head }: Input): number => Math.min(head!.timeMs, lastMs[name] ?? 0);
  const precedes = (a: Input, b: Input): boolean =>
    a.head!.ingest !== undefined && a.head!.ingest === b.head!.ingest
      ? a.head!.index! < b.head!.index!
      : timeOf(a) < timeOf(b);

  /** Merges by event time, so a backlog in one topic makes no other's documents late; one `ingest` keeps its order. */
  const next = async (): Promise<Input | undefined> => {
    let first: Input | undefined;
    for (const input of inputs) {
      if (input.cursor.loading) return undefined;
      if (!input.cursor.head) continue;
      input.head ??= await headOf(stream, input.cursor.head, input.kind, maxRecordBytes);
      if (!first || precedes(input, first)) first = input;
    }
    return first;
  };

  const write = async ({ value, signal, origin }: LogItem<Document>): Promise<void> => {
    if (signal) {
      work.send(signalRecord<DocumentNote>('documents', { signal: 'flush' }));
      own.unflushed = false;
      work.wake();
    }
    if (!value) return;
    const headers = { ...noted<DocumentNote>({ lang: value.lang }).headers, ...tokensHeader([value]) };
    await work.emit('documents', value, { key: keyOf(value.id), headers });
    if (isDeletion(value)) return;
    if (languages.length > 0 && !isAmong(languages, value.lang)) count('dropped.pair.other-language');
    if (own.census) countIn(own.census, value, origin.labelled);
    const documents = ((own.languages ??= {})[value.lang]?.documents ?? 0) + 1;
    own.languages[value.lang] = { documents, lastAtMs: origin.record.writtenAtMs };
    own.unflushed = true;
  };
  const idle = { flushMs: idleFlushMs, isOwed: own.unflushed };
  const line = await openLine(work, ['inputs', 'documents'], { ...shared, languages, models, idle, count }, write);

  const batch = async (): Promise<void> => {
    cursors.update();
    for (let input; (await work.hasRoom()) && (input = await next());) {
      const [{ document, refusal, timeMs }, record] = [input.head!, work.take(input.cursor)];
      input.head = undefined;
      if (timeMs !== 0) lastMs[input.name] = timeMs;
      // On a compacted topic this is how a producer deletes a key.
      if (record.value === null) count('dropped.prepare.tombstone');
      if (refusal) await work.deadLetter(record, refusal.reason, refusal.kind);
      if (document) await line.add({ value: document, origin: { record, labelled: document.lang } });
    }
    await line.drain(!inputs.some(({ cursor }) => cursor.head || cursor.loading));
  };
  await work.repeat(batch).catch(cursors.rethrow);
}

export async function headOf(stream: Stream, record: LogRecord, kind: DocumentKind, maxBytes: number): Promise<Head> {
  const head = { ...noteOf<InputNote>(record), timeMs: 0 };
  if (record.value === null) return head;
  const bytes = record.value.length;
  if (bytes > maxBytes) {
    return { ...head, refusal: { kind: 'oversized', reason: `Its ${bytes} bytes pass maxRecordBytes, ${maxBytes}.` } };
  }
  try {
    const value = await stream.decode<InputDocument>(record);
    // What `ingest` wrote has been through the readers already.
    const document = head.ingest === undefined ? parseDocument(value, { kind }) : value;
    return { ...head, document, timeMs: Date.parse(document.publishedAt ?? '') || 0 };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...head, refusal: { kind: 'unreadable', reason: error.message } };
  }
}
