import { textOf } from '../../model/compare/analyze.js';
import { both } from '../../model/model.js';
import type { Count } from '../../records/tally.js';
import type { Bitext } from '../bitext.js';
import { type Bead, beadAt, type ScoredBead, sizeOf } from '../sentences/bead.js';
import { alignByLength } from '../sentences/gale-church.js';
import type { ExtractSettings } from '../settings.js';
import { hasStructure, itemsOf } from './align-pages.js';
import { alignStructure, TAG_GAIN } from './align-structure.js';
import { chunksOf } from './chunks.js';

/** The thesis's. */
const LEAST_WORDS = 5;

/** The chunks that stand in the same place, where any two chunks match as two like tags do. A plain text is one chunk. */
function chunkPairs(bitext: Bitext): Bead[] {
  if (!hasStructure(bitext)) return [beadAt(0, 0, ...bitext.sizes)];
  const chunks = both((side) => chunksOf(bitext, side));
  const aligned = alignStructure(itemsOf(bitext), () => TAG_GAIN).chunks;
  return aligned.map(([i, j]) => ({ source: chunks[0][i].sentences, target: chunks[1][j].sentences }));
}

/** Both sides have five words and end in punctuation, and they differ. */
function isProse(bitext: Bitext, { source, target }: Bead): boolean {
  const ranges = [bitext.tokensOf(0, source), bitext.tokensOf(1, target)];
  const areSentences = ranges.every(({ start, end }, side) => {
    const kinds = Array.from({ length: end - start }, (_, at) => bitext.texts[side].termOf(start + at).kind);
    return kinds.at(-1) === 'symbol' && kinds.filter((kind) => kind !== 'symbol').length >= LEAST_WORDS;
  });
  return areSentences && textOf(bitext.texts[0], ranges[0]) !== textOf(bitext.texts[1], ranges[1]);
}

/** Smith (2013, 3.1.1), after Resnik and Smith's STRAND: two pages are aligned by their tags, and each chunk by Gale and Church. */
export function strand(bitext: Bitext, { threshold }: ExtractSettings, count: Count): ScoredBead[] {
  return chunkPairs(bitext)
    .filter(({ source, target }) => sizeOf(source) > 0 && sizeOf(target) > 0)
    .flatMap((runs) => alignByLength(bitext, runs, threshold, count))
    .filter((bead) => isProse(bitext, bead));
}
