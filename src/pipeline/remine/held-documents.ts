import { lastValueFrom, of, toArray } from 'rxjs';
import type { LogRecord } from '../../log/log.js';
import { originOf, type Stream } from '../../log/stream.js';
import { recordsIn, type Stretch } from '../../log/stretch.js';
import type { Document, DocumentKind } from '../../records/document.js';
import { InputError, type ReportProblem } from '../../records/errors.js';
import { prepare, type PrepareOptions } from '../operators/prepare.js';
import { noteOf, type DocumentNote } from '../run/headers.js';
import { inputTopics, keyOf } from '../run/inputs.js';
import { headOf } from '../run/tasks/prepare-task.js';
import { TextSet } from './text-set.js';

export type Held = Document | 'flush';

export interface HeldOptions extends Omit<PrepareOptions, 'count' | 'report'> {
  maxRecordBytes: number;
  report: ReportProblem;
}

const nameOf = (lang: string | undefined, key: string | undefined): string => `${lang} ${key}`;

async function documentIn(stream: Stream, record: LogRecord, report: ReportProblem): Promise<Document | undefined> {
  try {
    const document = await stream.decode<Document>(record);
    if ([document.id, document.kind, document.lang, document.text].every((field) => field != null)) return document;
    throw new InputError('It lacks an id, kind, lang or text.');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return void report({ origin: originOf(record), reason: error.message });
  }
}

/** A stretch of `documents` as pairing saw it, with its flushes. */
export async function* preparedIn(stream: Stream, stretch: Stretch, report: ReportProblem): AsyncGenerator<Held> {
  for await (const record of recordsIn(stream.log, stretch)) {
    if (noteOf<DocumentNote>(record).signal === 'flush') yield 'flush';
    const document = record.value === null ? undefined : await documentIn(stream, record, report);
    if (document) yield document;
  }
}

/** The documents of an input partition that are not among `prepared`. Its bad records are dead letters already. */
async function* expiredIn(
  stream: Stream,
  { kind, ...stretch }: Stretch & { kind: DocumentKind },
  prepared: TextSet,
  options: HeldOptions,
): AsyncGenerator<Held> {
  for await (const record of recordsIn(stream.log, stretch)) {
    const { document: input } = await headOf(stream, record, kind, options.maxRecordBytes);
    if (!input) continue;
    for (const document of await lastValueFrom(of(input).pipe(prepare({ ...options, report() {} }), toArray())))
      if (!prepared.has(nameOf(document.lang, keyOf(document.id)))) yield document;
  }
}

/** As `prepare` merges: by the earlier of a head's date and the one before it, so that one wild date holds none back. */
async function* mergedByTime(streams: AsyncGenerator<Held>[]): AsyncGenerator<Held> {
  const timeOf = (held: Held): number => (held !== 'flush' && Date.parse(held.publishedAt ?? '')) || 0;
  const heads: { stream: AsyncGenerator<Held>; held: Held; lastMs: number; turnMs: number }[] = [];
  const advance = async (stream: AsyncGenerator<Held>, lastMs: number): Promise<void> => {
    const { done, value: held } = await stream.next();
    if (!done) heads.push({ stream, held, lastMs, turnMs: Math.min(timeOf(held), lastMs) });
  };
  for (const stream of streams) await advance(stream, 0);
  while (heads.length > 0) {
    const { stream, held, lastMs } = heads.sort((a, b) => a.turnMs - b.turnMs).shift()!;
    yield held;
    await advance(stream, timeOf(held) || lastMs);
  }
}

/**
 * Every document that the log holds. The input topics keep theirs longer than `documents` does, so once that has
 * lost any, they are prepared again from there.
 */
export async function* heldDocuments(stream: Stream, stretch: Stretch, options: HeldOptions): AsyncGenerator<Held> {
  const { log } = stream;
  if (stretch.from === 0) return yield* preparedIn(stream, stretch, options.report);
  const prepared = new TextSet();
  for await (const record of recordsIn(log, stretch))
    prepared.add(nameOf(noteOf<DocumentNote>(record).lang, record.key));
  const streams = [preparedIn(stream, stretch, options.report)];
  for (const [kind, topic] of Object.entries(inputTopics) as [DocumentKind, string][]) {
    for (const [partition, { start: from, end }] of (await log.ranges(topic)).entries())
      streams.push(expiredIn(stream, { kind, topic, partition, from, end }, prepared, options));
  }
  yield* mergedByTime(streams);
}
