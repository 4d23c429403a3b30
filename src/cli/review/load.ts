import { setImmediate } from 'node:timers/promises';
import type { FileFeed } from '../../dashboard/file-feed.js';
import { readMined } from '../../dashboard/files/read-mined.js';
import { InputError, type Problem } from '../../records/errors.js';
import type { LanguagePair } from '../../records/pairs.js';
import { prepareDocument } from '../../sources/prepare.js';
import { formatCount } from '../../text/format-count.js';
import { Reading } from '../inputs/reading.js';
import { Progress } from '../messages/progress.js';
import type { ReadFlags } from '../options/read-options.js';

/** Reading gives way to the page's requests this often. */
const SLICE = 500;
const MOST_NAMED_PROBLEMS = 20;

export async function loadPairs(
  feed: FileFeed,
  name: string,
  files: { path: string; languages?: LanguagePair }[],
  stop: AbortSignal,
): Promise<void> {
  const progress = new Progress('reading', { unit: 'pairs' });
  let problems = 0;
  const report = (problem: Problem): void => {
    feed.addProblem(problem);
    if (++problems <= MOST_NAMED_PROBLEMS) progress.note(`paramine: skipped ${problem.origin}: ${problem.reason}`);
  };
  try {
    for (const { path, languages } of files) {
      for await (const pair of readMined(path, languages, report)) {
        if (stop.aborted) return;
        feed.addPair(pair);
        if (feed.store.added % SLICE > 0) continue;
        progress.update(feed.store.added);
        await setImmediate();
      }
    }
  } finally {
    progress.finish();
  }
  if (problems > 0 && feed.store.added === 0) throw new InputError(`${name} holds no pairs. Give what mine wrote.`);
  feed.endPairs();
  const skipped = problems > 0 ? `, and skipped ${formatCount(problems)}` : '';
  progress.note(`Read ${formatCount(feed.store.added)} pairs${skipped}.`);
}

/** Reads and prepares documents as `mine` did, so that ids and offsets agree. */
export async function loadDocuments(
  feed: FileFeed,
  paths: string[],
  flags: ReadFlags,
  stop: AbortSignal,
): Promise<void> {
  feed.loading = 'documents';
  const languages = [...feed.languages];
  const reading = new Reading('reading documents', paths);
  if (languages.length === 0) return reading.progress.note('paramine: the pairs name no documents, so none are read.');
  for await (const input of reading.read(flags, languages)) {
    if (stop.aborted) break;
    if (input.id && !feed.wants(input.id)) continue;
    try {
      for (const document of await prepareDocument(input, { languages, ignoreOptOuts: true }))
        feed.addDocument(document);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reading.report({ origin: input.id ?? input.url ?? 'a document', reason: error.message });
    }
    await setImmediate();
  }
  reading.finish();
}
