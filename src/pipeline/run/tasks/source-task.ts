import type { LiveSource } from '../../../sources/live/source.js';
import { inputRecord } from '../inputs.js';
import type { Task } from '../task.js';

/** A live source as a task: one process runs it, and its documents commit with what it has seen. */
export function sourceTask(source: LiveSource, once: boolean): Task {
  const name = `sources.${source.name.replace(/[^\p{L}\p{N}.]+/gu, '-')}`;
  return {
    name,
    stage: 'sources',
    inputs: [],
    async run(work) {
      const { stream, logger, signal } = work.context;
      const state = await work.readState();
      work.context.onReady();
      await source.run({
        state,
        signal,
        once,
        count: work.count,
        warn: (message) => logger.warn({ task: name }, message),
        async commit(documents, changes) {
          for (const document of documents) work.send(await inputRecord(stream, document));
          for (const [key, value] of changes) work.journal.put(key, value);
          await work.commit();
        },
      });
    },
  };
}
