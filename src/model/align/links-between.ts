import { analyzeText } from '../compare/analyze.js';
import { Comparison } from '../compare/comparison.js';
import { type Both, both, type Model } from '../model.js';
import { alignWords } from './align-words.js';
import { formatLinks } from './symmetrize.js';

/** The `alignment` of a pair of bare texts. */
export function linksBetween(model: Model, texts: Both<string>): string {
  const analyzed = both((side) => analyzeText(model.terms[side], texts[side]));
  const [source, target] = analyzed.map(({ tokens }) => ({ start: 0, end: tokens.length }));
  return formatLinks(alignWords(new Comparison(model, analyzed), source, target));
}
