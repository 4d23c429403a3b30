import { wordTable, type WordTable } from '../../model/align/align-words.js';
import type { Jumps } from '../../model/align/hmm.js';
import type { TokenMatches } from '../../model/comparison.js';
import { type Both, both } from '../../model/model.js';
import type { SpanPair, Unmined } from './fragment.js';

/** The two ways in which Quirk et al. (2007) can produce each word of a sentence pair: by translating, or by itself. */
export interface Generation extends WordTable {
  /** The language model's P(token | the tokens before it). */
  monolingual: Both<Float64Array>;
  jumps: Both<Jumps>;
}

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
 * The lexicon predicts stems and the language model words. To compare like with like, the stem's frequency is multiplied
 * by what the context does to the word's probability; with no language model that leaves a unigram model.
 */
export function generationOf({ bitext, words }: Unmined, sentences: SpanPair): Generation {
  const table = wordTable(bitext, ...sentences);
  capGuesses(table, bitext.between(...sentences));
  const monolingual = both((side) =>
    new Float64Array(table.lengths[side]).map((_, at) => {
      const token = sentences[side].start + at;
      return Math.min(1, words[side].term(token).frequency * Math.exp(words[side].cohesion(token)));
    }),
  );
  return { ...table, monolingual, jumps: bitext.model.jumps };
}
