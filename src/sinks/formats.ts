import { UsageError } from '../records/errors.js';
import { COMPRESSED } from './compress.js';
import type { FormatModule, Layout } from './encoder.js';

/** Each is loaded on demand, so that JSON Lines does not wait for the Parquet library. */
export const formats = {
  jsonl: () => import('./jsonl.js'),
  tsv: () => import('./tsv.js'),
  moses: () => import('./moses.js'),
  tmx: () => import('./tmx.js'),
  parquet: () => import('./parquet.js'),
  csv: () => import('./csv.js'),
  chat: () => import('./chat.js'),
} satisfies Record<string, () => Promise<FormatModule>>;

export type Format = keyof typeof formats;

export const formatNames = Object.keys(formats) as Format[];

export const endingOf = (format: string): string => (format === 'chat' ? 'jsonl' : format);

/** Refuses a layout that the format cannot honour. */
export async function checkLayout(format: Format, layout: Layout): Promise<void> {
  if (format === 'chat') return (await formats.chat()).checkPrompt(layout);
  const given = (['prompt', 'context'] as const).find((name) => layout[name] !== undefined);
  if (given) throw new UsageError(`--${given} is for chat. Add --format chat.`);
}

function isFormat(name: string | undefined): name is Format {
  return name !== undefined && Object.hasOwn(formats, name);
}

/** Endings that promise a kind of file. Any other, such as `.txt` or `.out`, promises nothing. */
const PROMISES =
  /\.(jsonl|ndjson|tsv|tab|csv|tmx|parquet|moses|xlsx?|ods|docx?|odt|pdf|xml|xliff?|xlf|html?|po|avro|arrow|feather|orc|sqlite3?|db|pkl|ya?ml)$/i;
const SYNONYMS: Record<string, string> = { ndjson: 'jsonl', tab: 'tsv' };

export function promiseOf(path = ''): string | undefined {
  const ending = PROMISES.exec(path.replace(COMPRESSED, ''))?.[1].toLowerCase();
  return ending && (SYNONYMS[ending] ?? ending);
}

/** For an output that has one layout only: refuses a name that promises another. `what` names the layout. */
export function checkEnding(path: string | undefined, what: string, ...fitting: Format[]): void {
  const promised = promiseOf(path);
  if (promised === undefined || fitting.some((format) => format === promised)) return;
  throw new UsageError(`${path} would hold ${what}, not ${promised}. Give it another ending.`);
}

/** The format that was asked for, else the one that the file's ending names, else JSON Lines. */
export function chooseFormat(format: string | undefined, out?: string): Format {
  if (format === undefined) {
    const promised = promiseOf(out) ?? 'jsonl';
    if (isFormat(promised)) return promised;
    throw new UsageError(`Cannot write ${out} as ${promised}. The formats are ${formatNames.join(', ')}.`);
  }
  const name = format.toLowerCase();
  if (!isFormat(name)) throw new UsageError(`There is no format "${format}". Use one of ${formatNames.join(', ')}.`);
  return name;
}
