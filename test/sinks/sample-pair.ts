import { createHash } from 'node:crypto';
import type { MinedPair } from '../../src/records/pairs.js';

export const languages = { source: 'es', target: 'en' };

export function pairOf(source: string, target: string, rest: Partial<MinedPair> = {}, doc = '1'): MinedPair {
  return {
    id: createHash('sha256').update(`${source}\t${target}`).digest('hex').slice(0, 32),
    kind: 'sentence',
    method: 'classifier',
    score: 0.9,
    model: 'm1',
    alignment: '0-0',
    origin: 'article',
    source: {
      doc: `es${doc}`,
      lang: 'es',
      text: source,
      start: 0,
      end: source.length,
      url: `https://es.example/${doc}`,
    },
    target: {
      doc: `en${doc}`,
      lang: 'en',
      text: target,
      start: 0,
      end: target.length,
      url: `https://en.example/${doc}`,
    },
    ...rest,
  };
}
