import { wordTable, type WordTable } from '../../../model/align/align-words.js';
import type { Jumps } from '../../../model/align/jumps.js';
import type { TokenMatches } from '../../../model/compare/comparison.js';
import { type Both, both, otherSide } from '../../../model/model.js';
import type { SpanPair, Unmined } from '../fragment.js';

/** The two ways in which Quirk et al. (2007) can produce each word of a sentence pair: by translating, or by itself. */
export interface Generation extends WordTable {
  /** The language model's P(token | the tokens before it). */
  monolingual: Both<Float64Array>;
  jumps: Both<Jumps>;
}

/** Ours. */
const MOST_GUESS = 0.5;

/**
 * The aligner knows that it has a translation, so it lets any two unknown words explain each other. Here that would pass
 * for evidence, so a word is never as likely from one that it does not match as it is by chance.
 */
function capGuesses({ lengths, cells, unlinked }: WordTable, { size, sources, targets }: TokenMatches): void {
  const isMatch = new Uint8Array(lengths[0] * lengths[1]);
  for (let k = 0; k < size; k++) isMatch[sources[k] * lengths[1] + targets[k]] = 1;
  for (let i = 0; i < lengths[0]; i++) {
    for (let j = 0; j < lengths[1]; j++) {
      const [cell, turned] = [i * lengths[1] + j, j * lengths[0] + i];
      if (isMatch[cell]) continue;
      cells[0][cell] = Math.min(cells[0][cell], MOST_GUESS * unlinked[0][i]);
      cells[1][turned] = Math.min(cells[1][turned], MOST_GUESS * unlinked[1][j]);
    }
  }
}

/**
 * The monolingual emission is the paper's, the n-gram probability of the word. Our lexicon predicts stems, so each of its
 * probabilities is multiplied by the word's share of its stem. With no language model, word frequencies serve.
 */
export function generationOf({ bitext, words }: Unmined, sentences: SpanPair): Generation {
  const table = wordTable(bitext, ...sentences);
  capGuesses(table, bitext.between(...sentences));
  const { lengths, cells, unlinked } = table;
  const monolingual = both((side) =>
    new Float64Array(lengths[side]).map((_, at) => {
      const token = sentences[side].start + at;
      const share = bitext.model.terms[side].shareOfStem(words[side].form(token));
      const width = lengths[otherSide(side)];
      for (let cell = at * width; cell < (at + 1) * width; cell++) cells[side][cell] *= share;
      unlinked[side][at] *= share;
      return words[side].probability(token) ?? unlinked[side][at];
    }),
  );
  return { ...table, monolingual, jumps: bitext.model.jumps };
}
