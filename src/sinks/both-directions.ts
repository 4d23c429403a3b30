import type { MinedPair } from '../records/pairs.js';
import { pairId } from '../text/pair-id.js';
import type { FileEncoder } from './encoder.js';

/** The pair as it would be had its target been the source. */
export function reversed(pair: MinedPair): MinedPair {
  const { source, target, alignment, original, sentences } = pair;
  return {
    ...pair,
    id: pairId(target.text, source.text),
    alignment: alignment.replace(/(\d+)-(\d+)/g, '$2-$1'),
    source: target,
    target: source,
    ...(original && { original: original === 'source' ? 'target' : 'source' }),
    ...(sentences && { sentences: sentences.map((link) => ({ ...link, source: link.target, target: link.source })) }),
  };
}

export function encoderOver(encoder: FileEncoder, change: (pair: MinedPair) => MinedPair | MinedPair[]): FileEncoder {
  return {
    suffix: encoder.suffix,
    begin: encoder.begin?.bind(encoder),
    encode: (pairs) => encoder.encode(pairs.flatMap(change)),
    end: encoder.end?.bind(encoder),
  };
}
