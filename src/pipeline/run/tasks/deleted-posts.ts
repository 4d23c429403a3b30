import type { Stream } from '../../../log/stream.js';
import type { MinedPair } from '../../../records/pairs.js';
import type { Retraction } from '../../retractions.js';
import { keyOf } from '../inputs.js';
import type { Work } from '../work.js';

export function retractionOf(post: string): Retraction {
  return { document: post, at: new Date().toISOString(), reason: 'deleted at its source' };
}

/** Keeps the pairs of deleted posts out of later exports, those still on their way to `parallel` too. */
export async function retractPosts(work: Work, ids: string[]): Promise<void> {
  for (const document of ids) {
    await work.emit('retractions', retractionOf(document), { key: keyOf(document) });
    work.count('retracted-posts');
  }
}

/** The posts behind a language pair's records in `parallel`, oldest first. */
export async function* minedPosts(stream: Stream, lane: string): AsyncGenerator<string> {
  for await (const { records } of stream.follow<MinedPair>('parallel', { untilIdle: true })) {
    for (const { origin, source, target } of records.map(({ value }) => value))
      if (origin === 'post' && `${source.lang}-${target.lang}` === lane) yield* [source.doc, target.doc];
  }
}
