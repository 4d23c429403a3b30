import { createHash } from 'node:crypto';
import type { DocumentKind } from '../../records/document.js';
import type { MinedPair } from '../../records/pairs.js';
import { replacedId } from '../../records/replacement.js';
import type { Count } from '../../records/tally.js';

export type Split = 'train' | 'heldout';

/** Which pairs an export takes. An empty list admits all. */
export interface Selection {
  minScore: number;
  kinds: MinedPair['kind'][];
  origins: DocumentKind[];
  /** The share of source documents whose pairs go to the `heldout` split. */
  heldOutShare: number;
}

/** The filter that a pair fails, if any. */
export function failedFilter(pair: MinedPair, { minScore, kinds, origins }: Selection): string | undefined {
  if (pair.score < minScore) return 'score';
  if (kinds.length > 0 && !kinds.includes(pair.kind)) return 'kind';
  if (origins.length > 0 && !origins.includes(pair.origin)) return 'origin';
  return undefined;
}

/**
 * A function of the source document's id alone, so it is the same in every shard, export and version, and a larger
 * share keeps every document that a smaller one held out.
 */
export function splitOf(pair: MinedPair, heldOutShare: number): Split {
  if (heldOutShare === 0) return 'train';
  const draw = createHash('sha256').update(pair.source.doc).digest().readUInt32BE() / 2 ** 32;
  return draw < heldOutShare ? 'heldout' : 'train';
}

/** The pairs that are neither retracted nor replaced by a better one among them. */
export function standingPairs(pairs: MinedPair[], retracted: ReadonlySet<string>, count: Count): MinedPair[] {
  const allowed = pairs.filter(({ source, target }) =>
    [source.doc, source.url, target.doc, target.url].every((name) => name === undefined || !retracted.has(name)),
  );
  const replaced = new Set(allowed.map(replacedId));
  const standing = allowed.filter((pair) => !replaced.has(pair.id));
  if (allowed.length < pairs.length) count('retracted', pairs.length - allowed.length);
  if (standing.length < allowed.length) count('replaced', allowed.length - standing.length);
  return standing;
}
