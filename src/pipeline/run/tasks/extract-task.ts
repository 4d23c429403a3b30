import type { LogRecord } from '../../../log/log.js';
import type { DocumentPair, MinedPair } from '../../../records/pairs.js';
import { languagePairName } from '../../../text/language-tag.js';
import type { DropSampler } from '../drop-sampler.js';
import { noted, noteOf, signalRecord, type Place } from '../headers.js';
import type { ModelShelf } from '../model-shelf.js';
import { type LogItem, openLine, type Shared } from '../task-line.js';
import { takeTokens } from '../tokens-header.js';
import type { Task, Work } from '../work.js';

export interface ExtractTaskSettings {
  partition: number;
  shelf: ModelShelf;
  shared: Shared;
  drops?: DropSampler;
}

/** Stateless. Each record of its partition of `document-pairs` gives exactly one in that partition of `mined`. */
export function extractTask(settings: ExtractTaskSettings): Task {
  const inputs = [{ topic: 'document-pairs', reads: (partition: number) => partition === settings.partition }];
  return { name: `extract.${settings.partition}`, stage: 'extract', inputs, run: (work) => run(work, settings) };
}

async function run(work: Work, { partition, shelf, shared, drops }: ExtractTaskSettings): Promise<void> {
  const input = work.cursor('document-pairs', partition);
  const count = drops?.countFor(work) ?? work.count;

  const read = async (record: LogRecord): Promise<LogItem<DocumentPair>> => {
    const place = noteOf<Place>(record);
    const origin = { record, place };
    const value = record.value === null ? undefined : await work.decode<DocumentPair>(record);
    if (value === undefined) return { origin };
    const lane = (place.lane ??= languagePairName({ source: value.source.lang, target: value.target.lang }));
    // Only our own records can show that this process lacks a model; another producer's must not stop it.
    if (place.sequence === undefined && !shelf.has(lane)) {
      await work.deadLetter(record, `There is no model for ${lane}.`, 'no-model');
      return { origin };
    }
    takeTokens(record, [value.source, value.target]);
    return { value, origin: { ...origin, model: await shelf.get(lane, place.model) } };
  };
  const write = async ({ value: pairs, origin: { place } }: LogItem<MinedPair[]>): Promise<void> => {
    // With no pairs, too, its place must be filled, or `dedup` would wait for it.
    if (pairs?.length) await work.emit('mined', { pairs }, { partition, ...noted(place) });
    else if (place!.sequence !== undefined) work.send(signalRecord('mined', place, partition));
  };
  const line = await openLine(work, ['document-pairs', 'mined'], { ...shared, count }, write);

  await work.repeat(async () => {
    while ((await work.hasRoom()) && input.head) await line.add(await read(work.take(input)));
    await line.drain();
  });
}
