import type { AnalyzedText } from '../model/compare/analyze.js';
import { CAPITAL, caseOf } from '../text/characters.js';

export const SYMBOL = 1;
export const QUOTE = 2;
/** Has a capital in mid-sentence, and is unknown or its own translation. */
export const NAME = 4;

/** What scoring asks of each token, laid flat so that the hot loop follows no pointers. */
export interface TokenFacts {
  /** The information in it; a symbol has little, however rare. */
  weights: Float32Array;
  /** The chance that the lexicon finds its partner when there is one. */
  reliabilities: Float32Array;
  marks: Uint8Array;
}

export function tokenFactsOf(
  { text, table, rows, tokens, starts, sentences }: AnalyzedText,
  information: Float64Array,
): TokenFacts {
  const size = tokens.length;
  const buffer = new ArrayBuffer(9 * size);
  const weights = new Float32Array(buffer, 0, size);
  const reliabilities = new Float32Array(buffer, 4 * size, size);
  const marks = new Uint8Array(buffer, 8 * size, size);
  for (let at = 0; at < size; at++) {
    const row = rows[tokens[at]];
    weights[at] = information[tokens[at]];
    reliabilities[at] = table.reliability(row);
    if (table.kind(row) === 'symbol') {
      weights[at] = Math.min(1, weights[at]);
      marks[at] = table.form(row) === '"' ? SYMBOL | QUOTE : SYMBOL;
    } else if (table.standsForItself(row) && caseOf(text.charCodeAt(starts[at])) & CAPITAL) marks[at] = NAME;
  }
  for (const first of sentences) if (first < size) marks[first] &= ~NAME;
  return { weights, reliabilities, marks };
}
