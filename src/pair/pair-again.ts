import type { Model } from '../model/model.js';
import type { Document } from '../records/document.js';
import type { DocumentPair } from '../records/pairs.js';
import { Pairer, type PairerOptions } from './pairer.js';
import { Screen } from './screen.js';
import type { PairSettings } from './settings.js';

/**
 * The pairs that the start of a stream would have given with this model, from a window of their own. Posts are left out,
 * since only the stream's own window knows which have been deleted, and retracts those that it paired. So are older versions.
 */
export function pairAgain(
  model: Model,
  documents: readonly (Document | 'flush')[],
  settings: PairSettings,
  shard: PairerOptions['shard'],
): DocumentPair[] {
  const [screen, pairer] = [new Screen(settings), new Pairer(model, settings, { shard })];
  const nameOf = ({ lang, id }: Document): string => `${lang} ${id}`;
  const latest = new Map(documents.flatMap((held) => (held === 'flush' ? [] : [[nameOf(held), held] as const])));
  return documents.flatMap((held) => {
    if (held === 'flush') return pairer.flush();
    if (held.kind === 'post' || latest.get(nameOf(held)) !== held) return [];
    return screen.pass(held).flatMap((document) => pairer.add(document));
  });
}
