import type { LinkedToken } from '../classifier/links.js';
import { CONTENT, NUMBER } from '../fragments/words.js';

/** A weaker link is as often chance. */
const LEAST_STRENGTH = 0.3;

export const isLinked = ({ strength }: LinkedToken): boolean => strength >= LEAST_STRENGTH;

export const saysSomething = ({ kind }: LinkedToken): boolean => kind === CONTENT || kind === NUMBER;

/** The share of the content words and numbers that are linked; 0 if there are none. */
export function linkedShare(tokens: LinkedToken[]): number {
  const said = tokens.filter(saysSomething);
  return said.filter(isLinked).length / Math.max(1, said.length);
}

/** The length of the content words and numbers that are not linked. */
export function leftoverSize(tokens: LinkedToken[]): number {
  return tokens.reduce((sum, token) => sum + (saysSomething(token) && !isLinked(token) ? token.size : 0), 0);
}
