import type { FileEncoder } from './encoder.js';
import { oneLine } from './one-line.js';

/** Two columns and no header: what Marian's `--tsv`, OpusTrainer and `paramine train` read. */
export function encoders(): FileEncoder[] {
  return [{ encode: (pairs) => pairs.map((p) => `${oneLine(p.source.text)}\t${oneLine(p.target.text)}\n`).join('') }];
}
