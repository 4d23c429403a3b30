import type { MinedPair } from '../../records/pairs.js';

/** How much of two articles is parallel: stray pieces, a passage, or all from the top down and in order. */
export type Extent = 'stray' | 'passage' | 'whole';

const LEAST_SENTENCES = 4;
/** Of the steps from one sentence pair to the next, those that go forward on both sides. */
const LEAST_IN_ORDER = 0.9;
/** Of each text, up to its last parallel piece; the rest is often a footer. A weak model misses many sentences. */
const LEAST_COVERED = 1 / 2;

/** Takes the likely candidates of one document pair. They may overlap. */
export function extentOf(pairs: readonly MinedPair[]): Extent {
  const body = pairs.filter(({ source, target }) => !source.field && !target.field);
  const sentences = body.filter(({ kind }) => kind === 'sentence').sort((a, b) => a.source.start - b.source.start);
  if (sentences.length < LEAST_SENTENCES) return 'stray';
  const forward = sentences.slice(1).filter(({ target }, before) => target.start >= sentences[before].target.start);
  const isCovered = (side: 'source' | 'target'): boolean => {
    let [covered, last] = [0, 0];
    for (const { start, end } of body.map((pair) => pair[side]).sort((a, b) => a.start - b.start)) {
      covered += Math.max(0, end - Math.max(start, last));
      last = Math.max(last, end);
    }
    return covered >= LEAST_COVERED * last;
  };
  const isInOrder = forward.length >= LEAST_IN_ORDER * (sentences.length - 1);
  return isInOrder && isCovered('source') && isCovered('target') ? 'whole' : 'passage';
}
