import { UsageError } from '../records/errors.js';
import type { FormatModule } from './encoder.js';

/** Each is loaded on demand, so that JSON Lines does not wait for the Parquet library. */
export const formats = {
  jsonl: () => import('./jsonl.js'),
  tsv: () => import('./tsv.js'),
  moses: () => import('./moses.js'),
  tmx: () => import('./tmx.js'),
  parquet: () => import('./parquet.js'),
  csv: () => import('./csv.js'),
} satisfies Record<string, () => Promise<FormatModule>>;

export type Format = keyof typeof formats;

export const formatNames = Object.keys(formats) as Format[];

function isFormat(name: string | undefined): name is Format {
  return name !== undefined && Object.hasOwn(formats, name);
}

/** The format that was asked for, else the one that the file's ending names, else JSON Lines. */
export function chooseFormat(format: string | undefined, out?: string): Format {
  if (format === undefined) {
    const ending = /\.(\w+?)(?:\.gz)?$/.exec(out?.toLowerCase() ?? '')?.[1];
    return isFormat(ending) ? ending : 'jsonl';
  }
  const name = format.toLowerCase();
  if (!isFormat(name)) throw new UsageError(`There is no format "${format}". Use one of ${formatNames.join(', ')}.`);
  return name;
}
