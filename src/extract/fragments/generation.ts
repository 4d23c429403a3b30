import { wordTable, type WordTable } from '../../model/align/align-words.js';
import type { Jumps } from '../../model/align/hmm.js';
import { type Both, both } from '../../model/model.js';
import type { SpanPair, Unmined } from './fragment.js';

/** The two ways in which Quirk et al. (2007) can produce each word of a sentence pair: by translating, or by itself. */
export interface Generation extends WordTable {
  /** The language model's P(token | the tokens before it). */
  monolingual: Both<Float64Array>;
  jumps: Both<Jumps>;
}

/**
 * The lexicon predicts stems and the language model words. To compare like with like, the stem's frequency is multiplied
 * by what the context does to the word's probability; with no language model that leaves a unigram model.
 */
export function generationOf({ bitext, words }: Unmined, sentences: SpanPair): Generation {
  const table = wordTable(bitext, ...sentences);
  const monolingual = both((side) =>
    new Float64Array(table.lengths[side]).map((_, at) => {
      const token = sentences[side].start + at;
      return Math.min(1, words[side].term(token).frequency * Math.exp(words[side].cohesion(token)));
    }),
  );
  return { ...table, monolingual, jumps: bitext.model.jumps };
}
