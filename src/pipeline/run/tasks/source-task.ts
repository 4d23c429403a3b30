import { pause } from '../../../log/pause.js';
import type { InputDocument } from '../../../records/document.js';
import type { LiveContext, LiveSource } from '../../../sources/live/source.js';
import { inputRecord } from '../inputs.js';
import type { Task, Work } from '../work.js';
import { HealthStore, type HealthState } from './health-store.js';

export interface SourceTaskState extends HealthState {
  /** The source tasks of the config that it last ran under, and when that run began. */
  config: { tasks: string[]; startedAtMs: number };
}

export const sourceTaskName = ({ name }: Pick<LiveSource, 'name'>): string =>
  `sources.${name.replace(/[^\p{L}\p{N}.]+/gu, '-')}`;

/** What the plan tells every source. */
type Given = Pick<LiveContext, 'once' | 'languages' | 'ignoreOptOuts'>;

/** Each live source as a task: one process runs it, and its documents commit with what it has seen. */
export function sourceTasks(sources: LiveSource[], given: Given): Task[] {
  const config = { tasks: sources.map(sourceTaskName), startedAtMs: Date.now() };
  return sources.map((source) => ({
    name: sourceTaskName(source),
    stage: 'sources',
    inputs: [],
    async run(work: Work<SourceTaskState>) {
      work.own.config = config;
      const store = new HealthStore(work, sourceTaskName(source));
      await follow(work, source, store, given).finally(() => store.close());
    },
  }));
}

/** Of a document that is opted out, only what `prepare` needs to count it. */
function storable(document: InputDocument): InputDocument {
  const { id, kind, url, meta } = document;
  return meta?.optOut ? { id, kind, url, text: '', meta: { optOut: meta.optOut } } : document;
}

async function follow(work: Work, source: LiveSource, store: HealthStore, given: Given): Promise<void> {
  const { stream, logger } = work.context;
  const fields = { task: sourceTaskName(source) };
  const state = await work.readState();
  await store.load();
  work.context.onReady();
  const ended = new AbortController();
  const signal = AbortSignal.any([work.context.signal, ended.signal]);
  let lastCommit = Promise.resolve();
  // After a failed commit every later one fails too, since the source's memory is then ahead of the log.
  const commit: LiveContext['commit'] = (documents, changes) =>
    (lastCommit = lastCommit.then(async () => {
      for (const document of documents)
        work.send(await inputRecord(stream, given.ignoreOptOuts ? document : storable(document)));
      for (const [key, value] of changes) work.journal.put(key, value);
      await work.commit();
    }));
  const save = (): Promise<void> => store.save().then(() => commit([], new Map()));
  const keepSaving = async (): Promise<void> => {
    for (; !signal.aborted; await pause(store.saveEveryMs, signal)) await save();
  };
  const following = source.run({
    ...{ ...given, state, signal, commit, health: store.health, count: work.count },
    warn: (message) => logger.warn(fields, message),
    info: (message) => logger.info(fields, message),
  });
  const outcomes = await Promise.allSettled([following, keepSaving()].map((part) => part.finally(() => ended.abort())));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  await save();
}
