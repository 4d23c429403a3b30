import { hash } from 'node:crypto';
import { normalize } from './normalize.js';

/** 128 bits of the SHA-256 of both texts, normalised and with their white space collapsed. */
export function pairId(source: string, target: string): string {
  const sides = [source, target].map((text) => normalize(text).replace(/\s+/g, ' ').trim());
  return hash('sha256', sides.join('\t')).slice(0, 32);
}
