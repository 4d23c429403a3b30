import type { TextPair } from '../../records/pairs.js';
import { analyzeText } from '../compare/analyze.js';
import { Comparison } from '../compare/comparison.js';
import { both, type Model } from '../model.js';
import { agreedLinks, alignWords, directionsOf, type WordPosteriors } from './align-words.js';
import { backwardLinks, type Directions, forwardLinks, intersection, type Link, refined, union } from './symmetrize.js';

const overDirections = (combine: (directions: Directions) => Link[]) => (posteriors: WordPosteriors) =>
  combine(directionsOf(posteriors));

export const symmetrizations = {
  agreement: agreedLinks,
  intersection: overDirections(intersection),
  union: overDirections(union),
  refined: overDirections(refined),
  forward: overDirections(forwardLinks),
  backward: overDirections(backwardLinks),
};
export type Symmetrization = keyof typeof symmetrizations;

function scanSpaces(text: string, _start: number, _end: number, emit: (start: number, end: number) => void): void {
  for (const token of text.matchAll(/[^ ]+/g)) emit(token.index, token.index + token[0].length);
}

/** Aligns text that its owner has tokenised, with spaces between the tokens. */
export function alignTokenized(model: Model, pair: TextPair, symmetrization: Symmetrization = 'agreement'): Link[] {
  const texts = both((side) => analyzeText(model.terms[side], pair[side], undefined, scanSpaces));
  const [source, target] = texts.map(({ tokens }) => ({ start: 0, end: tokens.length }));
  return alignWords(new Comparison(model, texts), source, target, symmetrizations[symmetrization]);
}
