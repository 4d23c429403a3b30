import { type Both, both, type Model } from '../../../model/model.js';
import type { Bitext } from '../../bitext.js';
import type { FilterSettings } from '../../settings.js';
import { type Bead, beadAt } from '../bead.js';
import { findCandidates } from '../candidates.js';

export interface Overlap {
  words: Both<number>;
  /** The words that have a translation in the other sentence. */
  translated: Both<number>;
}

/** For a model whose seed was too small to tune one. */
const UNTUNED: FilterSettings = { maxLengthRatio: 2.5, minShare: 0.1, minWords: 1, minProbability: 0.05 };
/** Pairs beyond each sentence's best few by shared rare words are not tried, which keeps long documents linear. */
const PER_SENTENCE = 8;

export function filterOf(model: Model): FilterSettings {
  return (model.parts.data.filter as FilterSettings | undefined) ?? UNTUNED;
}

export function wordOverlap(bitext: Bitext, bead: Bead, minProbability: number): Overlap {
  const ranges = [bitext.tokensOf(0, bead.source), bitext.tokensOf(1, bead.target)];
  const { size, sources, targets, entries } = bitext.between(ranges[0], ranges[1]);
  const { forward, backward, alike } = bitext.matches;
  const covered = ranges.map(({ start, end }) => new Uint8Array(end - start));
  for (let k = 0; k < size; k++) {
    const entry = entries[k];
    if (Math.max(forward[entry], backward[entry]) >= minProbability || alike[entry] >= 0.5)
      covered[0][sources[k]] = covered[1][targets[k]] = 1;
  }
  const [words, translated] = both((): [number, number] => [0, 0]);
  bitext.texts.forEach(({ terms, tokens }, side) => {
    covered[side].forEach((isCovered, at) => {
      if (terms[tokens[ranges[side].start + at]].kind === 'symbol') return;
      words[side]++;
      translated[side] += isCovered;
    });
  });
  return { words, translated };
}

export function lengthRatio({ words }: Overlap): number {
  return Math.max(...words) / Math.max(1, Math.min(...words));
}

export function passes(overlap: Overlap, { maxLengthRatio, minShare, minWords }: FilterSettings): boolean {
  const isCovered = overlap.words.every(
    (words, side) => overlap.translated[side] >= Math.max(minWords, minShare * words),
  );
  return isCovered && lengthRatio(overlap) <= maxLengthRatio;
}

export function unfilteredBeads(bitext: Bitext): Bead[] {
  return findCandidates(bitext, PER_SENTENCE, 0.02).map(({ source, target }) => beadAt(source, target));
}

/** The sentence pairs of like length that share enough words (Munteanu, Fraser and Marcu 2004, 2.2). */
export function filteredBeads(bitext: Bitext, filter = filterOf(bitext.model)): Bead[] {
  return unfilteredBeads(bitext).filter((bead) => passes(wordOverlap(bitext, bead, filter.minProbability), filter));
}
