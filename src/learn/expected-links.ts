import type { Bitext } from '../extract/bitext.js';
import type { Bead } from '../extract/sentences/bead.js';
import { wordPosteriors, wordTable } from '../model/align/align-words.js';
import type { WordTally } from '../model/lexicon/word-counts.js';
import { type Both, both, otherSide, SIDES } from '../model/model.js';

const NEGLIGIBLE = 0.02;

/** The E step for one bead: adds `weight` times the links that the bitext's model expects in both directions. */
export function addExpectedLinks(
  tallies: Both<WordTally>,
  bitext: Bitext,
  bead: Bead,
  aligner: 'model1' | 'hmm',
  weight: number,
): void {
  const ranges = [bitext.tokensOf(0, bead.source), bitext.tokensOf(1, bead.target)];
  const { lengths, posteriors } = wordPosteriors(bitext, wordTable(bitext, ranges[0], ranges[1]), aligner);
  const terms = both((side) => {
    const { terms, tokens } = bitext.texts[side];
    return Array.from(tokens.subarray(ranges[side].start, ranges[side].end), (token) => terms[token]);
  });
  for (const side of SIDES) {
    const other = otherSide(side);
    terms[side].forEach(({ form }, own) => {
      tallies[side].of(form).occurrences += weight;
      for (let at = 0; at < lengths[other]; at++) {
        const product = posteriors[side][own * lengths[other] + at] * posteriors[other][at * lengths[side] + own];
        // Model 1 starts from no words, when every product is negligible; their root lets it get going.
        const agreed = aligner === 'model1' ? Math.sqrt(product) : product;
        if (agreed > NEGLIGIBLE) tallies[side].link(form, terms[other][at].stem, weight * agreed);
      }
    });
  }
}
