import { bitextOf } from '../extract/score-texts.js';
import { wordPosteriors, wordTable } from '../model/align/align-words.js';
import { beadAt } from '../extract/sentences/bead.js';
import { isMeasurable } from '../extract/sentences/evidence.js';
import { type Model, SIDES } from '../model/model.js';
import type { TextPair } from '../records/pairs.js';

function logLikelihood(model: Model, texts: TextPair): number {
  const bitext = bitextOf(model, texts);
  const { source, target } = beadAt(0, 0);
  if (!isMeasurable(bitext, { source, target })) return 0;
  const table = wordTable(bitext, bitext.tokensOf(0, source), bitext.tokensOf(1, target));
  const { logLikelihoods, lengths } = wordPosteriors(bitext, table, 'hmm');
  return SIDES.reduce((sum: number, side) => sum + logLikelihoods[side] / lengths[side], 0);
}

/**
 * How much likelier, in nats a word, the model finds true pairs than the same sentences wrongly matched. Every sentence
 * stands once on each side of the balance, so a model gains nothing by making all text likelier.
 */
export function separation(model: Model, check: readonly TextPair[]): number {
  const pairs = check.toSorted((a, b) => a[1].length - b[1].length);
  const gaps = pairs.map(
    (pair, at) => logLikelihood(model, pair) - logLikelihood(model, [pair[0], pairs[(at + 1) % pairs.length][1]]),
  );
  return gaps.reduce((sum, gap) => sum + gap, 0) / pairs.length;
}
