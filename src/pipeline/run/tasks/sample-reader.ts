import { canTeach } from '../../../learn/sample.js';
import type { Stream } from '../../../log/stream.js';
import type { LanguagePair } from '../../../records/pairs.js';
import { type Held, preparedIn } from '../../remine/held-documents.js';
import type { Offsets } from '../headers.js';

/** What the log still holds of a language pair's sample, with its flushes. Its bad records are dead letters already. */
export async function readSample(stream: Stream, { from, end }: Offsets, languages: LanguagePair): Promise<Held[]> {
  const sample: Held[] = [];
  for await (const held of preparedIn(stream, { topic: 'documents', partition: 0, from, end }, () => {}))
    if (held === 'flush' || canTeach(held, languages)) sample.push(held);
  return sample;
}
