import { wordPosteriors, wordTable } from '../../../model/align/align-words.js';
import { logPoisson } from '../../../model/arrays/numeric.js';
import type { Count } from '../../../records/tally.js';
import type { Bitext } from '../../bitext.js';
import type { ExtractSettings } from '../../settings.js';
import { alignInBand, bandAround } from '../band.js';
import { type Bead, keyOf, pickGreedily, type ScoredBead } from '../bead.js';
import { unfilteredBeads } from '../munteanu/filter.js';

/** Ours: the share of edits that are substitutions, and how far from the diagonal one may lie. */
const LAMBDA = 0.3;
const REACH = 50;

/**
 * The stochastic edit distance of Smith (2013, 6.1.1). Every path generates each source sentence from the unigram
 * model, so a substitution is scored by how much likelier Model 1 makes its target than the unigram model does.
 */
export function substitutionPosteriors(bitext: Bitext, count: Count): ScoredBead[] {
  const candidates = new Set(unfilteredBeads(bitext).map(keyOf));
  count('candidates', candidates.size);
  const meanLength = bitext.texts[1].tokens.length / bitext.sizes[1];
  const logScoreOf = (bead: Bead): number | undefined => {
    if (!candidates.has(keyOf(bead))) return undefined;
    const table = wordTable(bitext, bitext.tokensOf(0, bead.source), bitext.tokensOf(1, bead.target));
    const [rows, columns] = table.lengths;
    const translated =
      wordPosteriors(bitext, table, 'model1').logLikelihoods[1] + logPoisson(columns, rows * bitext.ratios.tokens);
    const alone = table.unlinked[1]
      .subarray(0, columns)
      .reduce((sum, p) => sum + Math.log(p), logPoisson(columns, meanLength));
    return Math.log(LAMBDA) + translated - alone;
  };
  return alignInBand(bandAround(bitext.sizes, [], 0, REACH), [[1, 1]], logScoreOf, Math.log((1 - LAMBDA) / 2));
}

export function unsupervised(bitext: Bitext, { threshold }: ExtractSettings, count: Count): ScoredBead[] {
  return pickGreedily(substitutionPosteriors(bitext, count), threshold);
}
