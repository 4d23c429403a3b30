import { Readable } from 'node:stream';
import type { LogRecord } from '../../../log/log.js';
import type { Model } from '../../../model/model.js';
import { ANY_LANGUAGE } from '../../../records/deletion.js';
import type { Document } from '../../../records/document.js';
import { isInLanguages } from '../../../records/pairs.js';
import { noteOf, type DocumentNote } from '../headers.js';
import type { ModelShelf } from '../model-shelf.js';
import { type LogOrigin, openLine, type Shared } from '../task-line.js';
import { takeTokens } from '../tokens-header.js';
import type { Task, Work } from '../work.js';
import { minedPosts, retractPosts } from './deleted-posts.js';
import { ModelChoice, type ChoiceState } from './model-choice.js';
import { PairWriter, type WriterState } from './pair-writer.js';

export interface PairTaskSettings {
  lane: string;
  shard: number;
  shards: number;
  shelf: ModelShelf;
  shared: Shared;
  roundDocuments?: number;
}

export interface PairTaskState extends WriterState {
  lane: string;
  shards: number;
  /** The id of the model file. */
  base: string;
  choice: Partial<ChoiceState>;
  /** Unset in a state that version 0.1 wrote, which did not note the posts that it paired. */
  notesPosts: boolean;
}

const complainAfterMs = 60_000;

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
  Object.assign(own, { lane, shards, base, choice: kept });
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
  );
  const pairer = line.states.pairer!;
  if (!own.notesPosts) await pairer.notePairedPosts(minedPosts(stream, lane));
  own.notesPosts = true;
  const isOurs = (lang?: string): boolean =>
    [undefined, ANY_LANGUAGE, languages.source, languages.target].includes(lang);
  const documents = work.cursor('documents', 0, (record) => isOurs(noteOf<DocumentNote>(record).lang));
  const originOf = (record: LogRecord): LogOrigin => ({ record, model, place: { model: choice.model || undefined } });

  /** A flush can release a whole archive, so it goes alone and over several commits. Its record is taken only at the end. */
  const flush = async (record: LogRecord): Promise<void> => {
    await line.drain();
    await retractPosts(work, deleted.splice(0));
    await work.commit();
    await writer.inParts(async () => {
      await line.add({ signal: { signal: 'flush' }, origin: originOf(record) });
      await line.drain();
    });
    work.take(documents);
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
    const round = isInLanguages(value, languages) ? choice.countDocument() : undefined;
    if (round !== undefined) await line.add({ signal: { signal: 'round', round }, origin });
  };

  let waitingSinceMs = Infinity;
  await work.repeat(async () => {
    let isSettled = true;
    while ((await work.hasRoom()) && (isSettled = await choice.settle())) {
      model = await shelf.get(lane, choice.model);
      if (!documents.head) break;
      if (noteOf<DocumentNote>(documents.head).signal === 'flush') await flush(documents.head);
      else await read(work.take(documents));
      waitingSinceMs = Infinity;
    }
    await line.drain();
    await retractPosts(work, deleted.splice(0));
    writer.reportProgress(documents.position.offset);
    const watermarkMs = Number.isFinite(pairer.watermarkMs) ? pairer.watermarkMs : undefined;
    Object.assign(gauges, { watermarkMs, size: pairer.size, model: model.id });
    if (isSettled) return;
    if (Date.now() - (waitingSinceMs = Math.min(waitingSinceMs, Date.now())) >= complainAfterMs) {
      const remedy = 'Run the stages extract, dedup and learn too, or start once without --learn.';
      logger.warn({ languages: lane, round: choice.state.awaited, remedy }, 'waiting for the learn stage');
      waitingSinceMs = Date.now();
    }
    return complainAfterMs;
  });
}
