import type { MinedPair } from '../../../records/pairs.js';
import type { Signal } from '../../flow/batch.js';
import { retractionOfPair } from '../../retractions.js';
import { listSuspects, type SuspectsState } from '../../suspected-sites.js';
import type { DropSampler } from '../drop-sampler.js';
import { type Place, signalRecord } from '../headers.js';
import { type LogItem, openLine, type Shared } from '../task-line.js';
import type { Task, Work } from '../work.js';
import { OrderedMerge, type ShardState } from './ordered-merge.js';

export interface DedupTaskSettings {
  lane: string;
  shards: number;
  shared: Shared;
  drops?: DropSampler;
}

/** The one writer of a language pair's records in `parallel`. Only it sees all candidates in order, so it chooses too. */
export function dedupTask(settings: DedupTaskSettings): Task {
  const name = `dedup.${settings.lane}`;
  return { name, stage: 'dedup', inputs: [{ topic: 'mined' }], run: (work) => run(work, settings) };
}

function signalIn({ signal, reprint, revision }: Partial<Place>): Signal | undefined {
  if (signal === 'reprint') return reprint && { signal, reprint };
  if (signal === 'revision') return revision && { signal, revision };
  return signal === 'flush' || signal === 'round' || signal === 'reset' ? { signal } : undefined;
}

async function run(work: Work<{ shards: ShardState[] } & SuspectsState>, settings: DedupTaskSettings): Promise<void> {
  const { lane, shared } = settings;
  const { own, gauges } = work;
  const count = settings.drops?.countFor(work) ?? work.count;

  // `parallel` holds nothing but pairs, so `learn` reads a copy that also has the ends of rounds.
  const write = async ({ value: pair, signal, origin: { place = {} } }: LogItem<MinedPair>): Promise<void> => {
    if (signal?.signal === 'round' || signal?.signal === 'reset')
      work.send({ ...signalRecord('lessons', place), key: lane });
    if (signal?.signal === 'withdrawal')
      await work.emit('retractions', retractionOfPair(signal.withdrawal), { key: signal.withdrawal.id });
    if (!pair) return;
    if (place.chosen) count('kept-again');
    await work.emit('parallel', pair, { key: pair.id });
    if (place.learn) await work.emit('lessons', { pairs: [pair] }, { key: lane });
  };
  const line = await openLine(work, ['mined', 'parallel'], { ...shared, count }, write);
  own.shards ??= Array.from({ length: settings.shards }, () => ({ next: 0, through: 0 }));
  const merge = new OrderedMerge(work, lane, own.shards, (await work.context.stream.log.ranges('mined')).length);

  await work.repeat(async () => {
    for (let next; (await work.hasRoom()) && (next = merge.take());) {
      const { record, place } = next;
      const origin = { record, place, isChosen: place.chosen };
      const found = record.value === null ? undefined : await work.decode<{ pairs: MinedPair[] }>(record);
      const signal = signalIn(place);
      if (found) await line.add({ value: found.pairs, origin });
      if (signal) await line.add({ signal, origin });
    }
    await line.drain();
    listSuspects(work, line.states.spotter!.suspects);
    gauges.size = line.states.deduplicator!.size;
  });
}
