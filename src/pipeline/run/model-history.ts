import type { Decision } from '../../learn/trial.js';
import type { Stream } from '../../log/stream.js';
import { InputError, UsageError } from '../../records/errors.js';
import { signalRecord, type DocumentNote } from './headers.js';
import { modelReference, type PublishedModel, type PublishedUpdate } from './model-shelf.js';
import { pairTasksOf } from './plan.js';
import type { TaskData } from './task.js';
import type { LearnTaskState } from './tasks/learn-task.js';

export interface ListedModel {
  id: string;
  languages: string;
  /** The model file that it was learnt on; its own id for that file. */
  base: string;
  pairs: number;
  publishedAt?: string;
  /** `pinned` is in use and held there by a roll-back. */
  use?: 'in use' | 'pinned';
  /** It was taught by the documents, with no trial. */
  selfTaught?: true;
  /** Why it was published, and why the models tried after it were not. */
  decision?: Decision;
  rejected?: Decision[];
  reference: string;
}

/** Each language pair's model file, then what was learnt, oldest first. */
export async function listModels(stream: Stream): Promise<ListedModel[]> {
  const windows = new Map((await pairTasksOf(stream)).map((task) => [task.own.lane!, task]));
  const models: ListedModel[] = [...windows].map(([languages, { own }]) => ({
    id: own.base!,
    languages,
    base: own.base!,
    pairs: 0,
    reference: '',
  }));
  const noteRejected = (lane: string | undefined, rejected: Decision[]): void => {
    const kept = models.findLast(({ languages }) => languages === lane);
    if (kept && rejected.length > 0) kept.rejected = rejected;
  };
  for await (const { records } of stream.follow<PublishedModel>('models', { untilIdle: true })) {
    for (const { offset, writtenAtMs, value } of records) {
      const { id, languages, base, pairs } = value;
      const publishedAt = new Date(writtenAtMs).toISOString();
      const { decisions = [], taught } = JSON.parse(value.update) as PublishedUpdate;
      noteRejected(languages, taught ? decisions : decisions.slice(0, -1));
      models.push({
        id,
        languages,
        base,
        pairs,
        publishedAt,
        ...(taught ? { selfTaught: true } : { decision: decisions.at(-1) }),
        reference: modelReference(id, offset),
      });
    }
  }
  for (const [task, { data }] of await stream.log.checkpoints()) {
    const { own } = data as unknown as TaskData<LearnTaskState>;
    if (task.startsWith('learn.')) noteRejected(own.lane, own.decisions ?? []);
  }
  for (const { own, gauges } of windows.values()) {
    const used = models.findLast(({ id }) => id === gauges.model);
    if (used) used.use = own.choice?.pinned === undefined ? 'in use' : 'pinned';
  }
  return models;
}

/** Holds a language pair to the model `id`, or to the one before that in use, from this point of `documents` on. */
export async function rollBack(stream: Stream, id: string | undefined, lane?: string): Promise<ListedModel> {
  const models = (await listModels(stream)).filter(({ languages }) => (lane ?? languages) === languages);
  const used = models.filter(({ use }) => use);
  if (used.length === 0) throw new InputError(`No model${lane ? ` of ${lane}` : ''} is in use in this log.`);
  if (id === undefined && used.length > 1)
    throw new UsageError('Several language pairs run here. Name a model, or add --langs.');
  const usable = models.filter(({ base }) => used.some((model) => model.base === base));
  const chosen = id === undefined ? usable[usable.indexOf(used[0]) - 1] : usable.findLast((model) => model.id === id);
  if (!chosen) {
    const cause =
      id === undefined ? 'The model in use is the first' : `${id} is not the model file in use, nor learnt on it`;
    throw new InputError(`${cause}. "paramine models" lists them.`);
  }
  await stream.log.append([
    signalRecord<DocumentNote>('documents', { signal: 'pin', lane: chosen.languages, model: chosen.reference }),
  ]);
  return chosen;
}

/** Lets learning choose the model again. Returns the language pairs. */
export async function resumeLearning(stream: Stream, lane?: string): Promise<string[]> {
  const lanes = [...new Set((await pairTasksOf(stream)).map(({ own }) => own.lane!))].filter(
    (name) => (lane ?? name) === name,
  );
  if (lanes.length === 0) throw new InputError(`No model${lane ? ` of ${lane}` : ''} is in use in this log.`);
  await stream.log.append(
    lanes.map((name) => signalRecord<DocumentNote>('documents', { signal: 'unpin', lane: name })),
  );
  return lanes;
}
