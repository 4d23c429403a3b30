import type { LanguagePair } from '../records/pairs.js';
import type { FileEncoder } from './encoder.js';
import { oneLine } from './one-line.js';

/** A file for each language; line n of one translates line n of the other. */
export function encoders(languages: LanguagePair): FileEncoder[] {
  return (['source', 'target'] as const).map((side) => ({
    suffix: `.${languages[side]}`,
    encode: (pairs) => pairs.map((pair) => `${oneLine(pair[side].text)}\n`).join(''),
  }));
}
