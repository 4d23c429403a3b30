import { Readable } from 'node:stream';
import { addToSample, emptySample, type SampleSize, takeTurn } from '../../../learn/sample.js';
import type { LogRecord, Revive } from '../../../log/log.js';
import type { Model } from '../../../model/model.js';
import { DOCUMENTS } from '../../../pair/spill.js';
import type { SavedDocument } from '../../../pair/window.js';
import { ANY_LANGUAGE } from '../../../records/deletion.js';
import type { Document } from '../../../records/document.js';
import { isInLanguages } from '../../../records/pairs.js';
import type { Signal } from '../../flow/batch.js';
import { spill } from '../../spill-file.js';
import { noteOf, type DocumentNote, type Offsets } from '../headers.js';
import type { ModelShelf } from '../model-shelf.js';
import { type LogOrigin, openLine, type Shared } from '../task-line.js';
import { takeTokens } from '../tokens-header.js';
import type { Task, Work } from '../work.js';
import { minedPosts, retractPosts } from './deleted-posts.js';
import { ModelChoice, type ChoiceState } from './model-choice.js';
import { PairWriter, type WriterState } from './pair-writer.js';
import { readSample } from './sample-reader.js';

export interface PairTaskSettings {
  lane: string;
  shard: number;
  shards: number;
  shelf: ModelShelf;
  shared: Shared;
  roundDocuments?: number;
  isUnseeded?: boolean;
}

export interface PairTaskState extends WriterState {
  lane: string;
  shards: number;
  /** The id of the model file. */
  base: string;
  choice: Partial<ChoiceState>;
  /** Unset in a state that version 0.1 wrote, which did not note the posts that it paired. */
  notesPosts: boolean;
  /** The documents that a language pair with no seed teaches itself from. */
  sample: SampleSize & Offsets;
  /** The model that was in use when self-teaching was asked for, until its answer has been acted on. */
  untaught: string;
}

const complainAfterMs = 60_000;

/** Takes each document of the state but the pages out of the heap as it is read. */
function spilling(): Revive {
  const series = {};
  return (key, value) => {
    const saved = value as SavedDocument;
    return /^(article|post|link)\//.test(key) && saved.document
      ? { ...saved, document: spill.keep(saved.document, DOCUMENTS, series) }
      : value;
  };
}

/** One shard of one language pair's window. Every shard probes with every document, and stores its share. */
export function pairTask(settings: PairTaskSettings): Task {
  const { lane, shard, shards } = settings;
  const name = shards === 1 ? `pair.${lane}` : `pair.${lane}.${shard + 1}of${shards}`;
  return { name, stage: 'pair', inputs: [{ topic: 'documents' }], run: (work) => run(work, settings) };
}

async function run(work: Work<PairTaskState>, settings: PairTaskSettings): Promise<void> {
  const { lane, shard, shards, shelf, shared, roundDocuments } = settings;
  const { own, gauges } = work;
  const { stream, logger } = work.context;
  const { id: base, languages } = shelf.base(lane);
  const kept = own.base === base ? own.choice : { ...own.choice, learnt: undefined, pinned: undefined };
  if (own.base !== base) own.sample = own.untaught = undefined;
  Object.assign(own, { lane, shards, base, choice: kept });
  // A log whose online learning has got going without self-teaching keeps what it has learnt.
  if (settings.isUnseeded && !kept?.learnt) own.sample ??= { ...emptySample(), from: 0, end: 0 };
  const sample = roundDocuments ? own.sample : undefined;
  const partitions = (await stream.log.ranges('document-pairs')).length;
  const writer = new PairWriter(work, { lane, shard, partitions, learn: roundDocuments ? true : undefined }, shards);
  const choice = new ModelChoice(work, own.choice!, lane, roundDocuments);
  let model: Model = await shelf.get(lane, choice.model);
  const deleted: string[] = [];
  const line = await openLine(
    work,
    ['documents', 'document-pairs'],
    { ...shared, models: [model], shard: { index: shard, count: shards }, retract: (id) => void deleted.push(id) },
    (item) => writer.write(item),
    spilling(),
  );
  const pairer = line.states.pairer!;
  if (!own.notesPosts) await pairer.notePairedPosts(minedPosts(stream, lane));
  own.notesPosts = true;
  const isOurs = (lang?: string): boolean =>
    [undefined, ANY_LANGUAGE, languages.source, languages.target].includes(lang);
  const documents = work.cursor('documents', 0, (record) => isOurs(noteOf<DocumentNote>(record).lang));
  const originOf = (record: LogRecord): LogOrigin => ({
    record,
    model,
    arrivedMs: record.writtenAtMs,
    place: { model: choice.model || undefined },
  });

  let needsFlush = false;

  /** For a signal that can release a whole archive: it goes alone, and over several commits. */
  const release = async (signal: Signal, record: LogRecord): Promise<void> => {
    needsFlush = false;
    await line.drain();
    await retractPosts(work, deleted.splice(0));
    await work.commit();
    await writer.inParts(async () => {
      await line.add({ signal, origin: originOf(record) });
      await line.drain();
    });
  };

  /** Its place is just before `next`, which every shard can pass while it waits for the answer. */
  const askToTeach = async ({ from, end }: Offsets, next: LogRecord): Promise<void> => {
    own.untaught = choice.model;
    const origin = originOf({ ...next, offset: next.offset - 1 });
    await line.add({ signal: { signal: 'round', round: choice.endRound(), sample: { from, end } }, origin });
  };

  const mineAgain = async (next: LogRecord): Promise<void> => {
    if (own.untaught !== choice.model)
      await release({ signal: 'again', documents: await readSample(stream, own.sample!, languages) }, next);
    own.untaught = undefined;
  };

  const read = async (record: LogRecord): Promise<void> => {
    const [note, origin] = [noteOf<DocumentNote>(record), originOf(record)];
    if (note.signal) {
      if (note.paired?.[lane]) await line.drain().then(() => pairer.notePairedPosts(Readable.from(note.paired![lane])));
      if (note.lane !== lane) return;
      choice.pin(note.signal === 'pin' ? note.model : undefined);
      if (note.signal === 'pin') await line.add({ signal: { signal: 'reset', model: note.model }, origin });
      return;
    }
    const value = await work.decode<Document>(record);
    if (value && [value.id, value.kind, value.lang, value.text].some((field) => field == null)) {
      return work.deadLetter(record, 'It lacks an id, kind, lang or text. Write it to an input topic.', 'unprepared');
    }
    if (!value || !isOurs(value.lang)) return;
    takeTokens(record, [value]);
    await line.add({ value, origin });
    if (sample && addToSample(sample, value, languages)) {
      if (sample.documents === 1) sample.from = record.offset;
      sample.end = record.offset + 1;
    }
    const round = isInLanguages(value, languages) ? choice.countDocument() : undefined;
    if (round !== undefined) await line.add({ signal: { signal: 'round', round }, origin });
  };

  let waitingSinceMs = Infinity;
  await work.repeat(async () => {
    let isSettled = true;
    needsFlush = own.flushed !== undefined || pairer.needsFlush;
    while ((await work.hasRoom()) && (isSettled = await choice.settle())) {
      model = await shelf.get(lane, choice.model);
      const next = documents.head;
      if (!next) break;
      const isFlush = noteOf<DocumentNote>(next).signal === 'flush';
      const isFree = choice.state.pinned === undefined;
      if (own.untaught !== undefined) await mineAgain(next);
      else if (sample && isFree && takeTurn(sample, isFlush, roundDocuments!)) await askToTeach(sample, next);
      // Its record is taken only at the end.
      else if (isFlush) await release({ signal: 'flush' }, next).then(() => work.take(documents));
      // A stream that never pauses has no flush of its own.
      else if (needsFlush) await release({ signal: 'flush' }, { ...next, offset: next.offset - 1 });
      else await read(work.take(documents));
      waitingSinceMs = Infinity;
    }
    await line.drain();
    await retractPosts(work, deleted.splice(0));
    writer.reportProgress(documents.position.offset);
    const watermarkMs = Number.isFinite(pairer.watermarkMs) ? pairer.watermarkMs : undefined;
    Object.assign(gauges, { watermarkMs, size: pairer.size, model: model.id });
    if (isSettled) return;
    if (performance.now() - (waitingSinceMs = Math.min(waitingSinceMs, performance.now())) >= complainAfterMs) {
      const remedy = 'Run the stages extract, dedup and learn too, or start once without --learn.';
      logger.warn({ languages: lane, round: choice.state.awaited, remedy }, 'waiting for the learn stage');
      waitingSinceMs = performance.now();
    }
    return complainAfterMs;
  });
}
