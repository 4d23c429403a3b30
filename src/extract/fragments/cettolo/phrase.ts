import { LONGEST_ALIGNED } from '../../../model/align/align-words.js';
import { both } from '../../../model/model.js';
import { overlaps, sizeOf } from '../../sentences/bead.js';
import { type Fragment, hullOf, type SpanPair, type Unmined } from '../fragment.js';
import { translationOptions } from './phrase-options.js';
import { alignPhrases } from './phrase-search.js';

/** Our values for the paper's three free thresholds, in words: blocks that are long and proximate enough, and output that is too short. */
const LONG_BLOCK = 2;
const PROXIMATE = 3;
const LEAST_WORDS = 5;

/** How many words part two blocks on their worse side, if they may merge. */
function distanceOf(a: SpanPair, b: SpanPair): number {
  const gaps = both((side) => Math.max(0, a[side].start - b[side].end, b[side].start - a[side].end));
  const [least, most] = [Math.min(...gaps), Math.max(...gaps)];
  const areLong = [...a, ...b].every((span) => sizeOf(span) >= LONG_BLOCK);
  return (least === 0 && most <= 1) || (areLong && most <= PROXIMATE) ? most : Infinity;
}

/** Section 4.3: merges blocks, the nearest first, with the words between them, until no two can be merged. */
export function mergeBlocks(
  phrases: readonly SpanPair[],
  isAllowed: (merged: SpanPair) => boolean = () => true,
): SpanPair[] {
  let blocks = [...phrases];
  for (let reach = 0; reach <= PROXIMATE; reach++) {
    for (let a = 0; a < blocks.length; a++) {
      const b = blocks.findIndex(
        (block, at) => at > a && distanceOf(blocks[a], block) <= reach && isAllowed(hullOf(blocks[a], block)),
      );
      if (b < 0) continue;
      const merged = hullOf(blocks[a], blocks[b]);
      // A stray block between the two is now part of their text.
      blocks = [merged, ...blocks.filter((block) => !overlaps(block[1], merged[1]))];
      [a, reach] = [-1, 0];
    }
  }
  return blocks;
}

/** Cettolo, Federico and Bertoldi (2010): each target sentence against the whole source document. */
export function phrase(unmined: Unmined): Fragment[] {
  const { bitext, words } = unmined;
  const options = translationOptions(unmined);
  const isAllowed = (spans: SpanPair): boolean =>
    unmined.isFree(spans) &&
    bitext.isStretch(0, { start: words[0].sentenceOf[spans[0].start], end: words[0].sentenceOf[spans[0].end - 1] + 1 });
  return Array.from({ length: bitext.sizes[1] }, (_, n) => bitext.tokensOf(1, { start: n, end: n + 1 }))
    .filter((sentence) => sizeOf(sentence) <= LONGEST_ALIGNED)
    .flatMap((sentence) => mergeBlocks(alignPhrases(options, sentence), isAllowed))
    .filter((spans) => spans.every((span) => sizeOf(span) >= LEAST_WORDS))
    .map((spans) => ({ spans }));
}
